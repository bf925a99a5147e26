"""An instance that is named on the command line: a file, or an example."""

import argparse
import os
import sys
import warnings

from sms_teach import examples
from sms_teach.formats.files import read
from sms_teach.model.errors import InputError, InputNotice
from sms_teach.model.instance import Instance

HELP = "a file, or an example such as figure_7"


def add_unlisted(parser: argparse.ArgumentParser) -> None:
    choices = ["unknown", "unacceptable"]
    parser.add_argument("--unlisted", choices=choices, help="what a short list leaves out")


def named_instance(args: argparse.Namespace) -> Instance:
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
