"""``sms-teach sheet FILE``: a problem sheet and its answer key."""

import argparse

from sms_teach.classroom.paper import PAPERS
from sms_teach.classroom.sheets import save_sheet


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="such as week3.pdf; the answers go to week3_key.pdf")
    add("--size", type=int, default=4, help="people a side, 2 to 8 (default: 4)")
    add("--forks", type=int, default=2, help="forks in each tree, 0 to 8 (default: 2)")
    add("--problems", type=int, default=2, help="each starts a page (default: 2)")
    add("--seed", type=int, default=0, help="another seed gives another sheet (default: 0)")
    add("--paper", choices=PAPERS, default="a4", help="(default: a4)")
    add("--overwrite", action="store_true", help="replace the files if they exist")


def run(args: argparse.Namespace) -> int:
    names = "size", "forks", "problems", "seed", "paper", "overwrite"
    sheet, key = save_sheet(args.file, **{name: getattr(args, name) for name in names})
    print(f"Wrote {sheet}, and the answers to {key}.")
    return 0
