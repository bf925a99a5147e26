"""The Lab's main walk in Firefox, from ``sms-teach`` itself."""

import os
import shutil
import subprocess
from pathlib import Path

from tests.browser.conftest import missing
from tests.browser.jupyter import course_server

NO_FIREFOX = (
    "Install Firefox. Run `npm install puppeteer-core` in the folder that NPM_PREFIX names."
)


def test_the_main_walk(tmp_path):
    firefox, modules = (
        shutil.which("firefox-esr") or shutil.which("firefox"),
        os.getenv("NPM_PREFIX"),
    )
    if not (firefox and modules and shutil.which("node")):
        missing(NO_FIREFOX)
    with course_server(tmp_path) as server:
        script, address = (
            Path(__file__).with_name("firefox_walk.mjs"),
            f"{server.address}/?token={server.token}",
        )
        done = subprocess.run(
            ["node", script, modules, firefox, address], capture_output=True, text=True, timeout=400
        )
    assert done.stdout == "walked\n", done.stderr
