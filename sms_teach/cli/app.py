"""``sms-teach app``: the Lab on Voilà."""

import argparse
import shutil
from importlib.resources import files
from tempfile import TemporaryDirectory

from sms_teach.cli.serving import (
    ADDRESS,
    add_server_arguments,
    prefer_this_python,
    server_options,
    tell_kernels_the_site,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_server_arguments(parser, "Voilà")


def run(args: argparse.Namespace) -> int:
    defaults = {
        "--Voila.ip": ADDRESS,
        # Each visit starts a kernel. End those whose page has been closed for ten minutes.
        "--MappingKernelManager.cull_idle_timeout": "600",
    }
    options = server_options(args, defaults)
    tell_kernels_the_site(args)
    prefer_this_python()

    from voila.app import Voila

    # Voilà serves files from the notebook's folder and runs the kernel there: give it its own.
    with TemporaryDirectory(prefix="sms-teach-") as folder:
        notebook = shutil.copy(str(files("sms_teach.classroom") / "app.ipynb"), folder)
        Voila.launch_instance([notebook, *options])
    return 0
