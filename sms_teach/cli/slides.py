"""``sms-teach slides INSTANCE FILE``: a run of the proposals as a PDF or a GIF."""

import argparse
import os
import sys
import warnings

from sms_teach import examples
from sms_teach.classroom.slides import SLIDE_BUDGET, save_slides
from sms_teach.formats.files import read
from sms_teach.model.errors import InputError, InputNotice
from sms_teach.model.instance import SIDES, Instance


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("instance", metavar="INSTANCE", help="a file, or an example such as figure_7")
    add("file", metavar="FILE", help="ending in .pdf or .gif")
    add(
        "--path",
        nargs="*",
        type=int,
        metavar="N",
        help="show one branch: the option at each fork, from 0 (default: tour the whole tree)",
    )
    add("--delay", action="store_true", help="put each fork off for as long as possible")
    add("--proposing", choices=SIDES, default="tasks", help="which side (default: %(default)s)")
    add("--show-answers", action="store_true", help="show the whole tree from the first slide on")
    add("--unlisted", choices=["unknown", "unacceptable"], help="what a short list leaves out")
    add("--budget", type=int, default=SLIDE_BUDGET, help="the most slides (default: %(default)s)")
    add("--overwrite", action="store_true", help="replace the file if it exists")


def _instance(args: argparse.Namespace) -> Instance:
    if not os.path.exists(os.path.expanduser(args.instance)):
        if args.instance not in examples.__all__:
            names = ", ".join(examples.__all__)
            raise InputError(f"{args.instance} is neither a file nor one of the examples: {names}.")
        example: Instance = getattr(examples, args.instance)()
        return example
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always", InputNotice)
        instance = read(args.instance, unlisted=args.unlisted)
    for notice in notices:
        print(notice.message, file=sys.stderr)
    return instance


def run(args: argparse.Namespace) -> int:
    names = "path", "delay", "proposing", "budget", "overwrite"
    options = {name: getattr(args, name) for name in names}
    options["hide_answers"] = not args.show_answers
    print(f"Wrote {save_slides(_instance(args), args.file, **options)}.")
    return 0
