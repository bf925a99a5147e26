"""``sms-teach``: copy the course, and open JupyterLab on the Lab."""

import argparse
from pathlib import Path

from sms_teach.classroom.lessons import FIRST_LESSON
from sms_teach.cli.lessons import install
from sms_teach.cli.serving import (
    ADDRESS,
    add_server_arguments,
    prefer_this_python,
    server_options,
    tell_kernels_the_site,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--dir", default="sms-course", help="the folder for your copy (default: %(default)s)"
    )
    add_server_arguments(parser, "JupyterLab")


def run(args: argparse.Namespace) -> int:
    folder = Path(args.dir).expanduser().resolve()
    defaults = {
        "--ServerApp.root_dir": str(folder),
        "--ServerApp.ip": ADDRESS,
        "--ServerApp.allow_root": "True",
        "--LabApp.default_url": f"/lab/tree/{FIRST_LESSON}",
        "--LabApp.news_url": "None",
    }
    options = server_options(args, defaults)
    tell_kernels_the_site(args)
    install(str(folder))
    prefer_this_python()

    from jupyterlab.labapp import LabApp

    LabApp.launch_instance(options)
    return 0
