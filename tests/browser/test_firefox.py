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


def walk_in_firefox(script, *arguments):
    """Run a script of this folder, which prints "walked" if all went well."""
    firefox, modules = (
        shutil.which("firefox-esr") or shutil.which("firefox"),
        os.getenv("NPM_PREFIX"),
    )
    if not (firefox and modules and shutil.which("node")):
        missing(NO_FIREFOX)
    command = ["node", Path(__file__).with_name(script), modules, firefox, *arguments]
    done = subprocess.run(command, capture_output=True, text=True, timeout=400)
    assert done.stdout == "walked\n", done.stderr


def test_the_main_walk(tmp_path):
    with course_server(tmp_path) as server:
        walk_in_firefox("firefox_walk.mjs", f"{server.address}/?token={server.token}")
