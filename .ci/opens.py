"""Check that the installed `sms-teach` and `sms-teach app` serve the Lab from an empty folder."""

import json
import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

TOKEN = os.urandom(16).hex()
LESSONS = [file.name for file in (Path(__file__).parents[1] / "notebooks").glob("*.ipynb")]


@contextmanager
def serving(*words: str) -> Iterator[Callable[[str], tuple[str, str]]]:
    """Run the command, and yield a function from a path to its final address and its text."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]

    def get(path: str) -> tuple[str, str]:
        address = f"http://127.0.0.1:{port}/{path}?token={TOKEN}"
        with build_opener(ProxyHandler({})).open(address, timeout=120) as reply:
            return reply.url, reply.read().decode()

    command = [Path(sys.executable).with_name("sms-teach"), *words, "--no-browser"]
    with tempfile.TemporaryDirectory() as folder:
        env = os.environ | {"JUPYTER_TOKEN": TOKEN, "JUPYTER_DATA_DIR": f"{folder}/data"}
        server = subprocess.Popen([*command, f"--port={port}"], cwd=folder, env=env)
        try:
            for _ in range(600):
                with socket.socket() as probe:
                    if server.poll() is not None or not probe.connect_ex(("127.0.0.1", port)):
                        break
                time.sleep(0.2)
            yield get
        finally:
            server.terminate()
            server.wait(60)


with serving() as get:
    assert "/lab/tree/00_lab.ipynb" in get("")[0]
    served = {file["name"] for file in json.loads(get("api/contents")[1])["content"]}
    assert served >= {"00_lab.ipynb", "glossary.md", *LESSONS}, served
    assert '"name": "sms-teach"' in get("lab")[1], "The JupyterLab extension is not installed."
with serving("app") as get:
    assert "application/vnd.jupyter.widget-view+json" in get("")[1]
print("The course and the app both open.")
