"""``sms-teach lessons DIR``: copy the course."""

import argparse

from sms_teach.classroom.lessons import Copied, copy_lessons
from sms_teach.model.names import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="a changed notebook in it is left alone")


def report(copied: Copied, folder: str) -> None:
    if copied.written:
        print(f"Wrote {counted(len(copied.written), 'file')} to {folder}.")
    elif not copied.kept:
        print(f"{folder} is up to date.")
    for name in copied.kept:
        print(f"Kept your own {name} in {folder}. For a fresh one, rename it and run this again.")


def run(args: argparse.Namespace) -> int:
    report(copy_lessons(args.folder), args.folder)
    return 0
