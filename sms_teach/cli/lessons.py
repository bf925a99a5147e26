"""``sms-teach lessons DIR``: copy the course, and sign it."""

import argparse
import sqlite3

from sms_teach.classroom.lessons import Copied, copy_lessons, sign_lessons
from sms_teach.model.names import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="a changed notebook in it is left alone")


def install(folder: str) -> None:
    """Copy the course, sign it, and say what was done."""
    copied = copy_lessons(folder)
    try:
        sign_lessons(folder, copied.written + copied.current)
    except (OSError, sqlite3.Error) as error:
        print(f"The notebooks could not be signed, so they lack their styles until run: {error}")
    report(copied, folder)


def report(copied: Copied, folder: str) -> None:
    if copied.written:
        print(f"Wrote {counted(len(copied.written), 'file')} to {folder}.")
    elif not copied.kept:
        print(f"{folder} is up to date.")
    for name in copied.kept:
        print(f"Kept your own {name} in {folder}. For a fresh one, rename it and run this again.")


def run(args: argparse.Namespace) -> int:
    install(args.folder)
    return 0
