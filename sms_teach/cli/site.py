"""``sms-teach site DIR``: the course as static HTML."""

import argparse
import os

from sms_teach.classroom.site import save_site
from sms_teach.cli.lessons import report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="a changed file in it is left alone")


def run(args: argparse.Namespace) -> int:
    report(save_site(args.folder), args.folder)
    print(f"Open {os.path.join(args.folder, 'index.html')}.")
    return 0
