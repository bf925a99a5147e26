"""``sms-teach solve``: the best matching for an instance, or for one survey a side."""

import argparse
import io
import os
import shlex
import sys
from typing import Any

from sms_teach.algorithms.allocation.rules import RULES
from sms_teach.formats.files import holds_one_side, read_file
from sms_teach.formats.log import FILE_OPTIONS, TIES, Log, Offer
from sms_teach.formats.sides import read_surveys
from sms_teach.formats.sources import load
from sms_teach.model.errors import BudgetExceeded, InputError
from sms_teach.model.instance import SIDES, Instance
from sms_teach.model.markup import plain_table

_HELP = {
    "layout": "choices, ranks, list, transposed, pairs or names",
    "name_column": "the heading of the column that says who replied",
    "question": "the heading of the ranking, if there are several",
    "ignore": "the heading of a column to leave out",
    "sheet": "the sheet of a workbook",
    "encoding": "such as cp1252 or cp932",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="an instance, or the survey of the side that proposes")
    add("other", metavar="FILE", nargs="?", help="the other side's survey, or its list of names")
    add("--unlisted", choices=["unknown", "unacceptable"], help="what a short list leaves out")
    add("--ties", choices=TIES, default="tied", help="what equal ranks mean (default: tied)")
    add("--json", action="store_true", help="print JSON, not a table")
    add("--out", metavar="FILE", help="also save the result, as .csv, .xlsx, .json or .html")
    add("--why", metavar="NAME", help="explain one person's result, in place of the table")
    objectives = ["strong", "super", "expected", "probability"]
    add("--objective", choices=objectives, help="(default: strong)")
    add("--rule", choices=RULES, help="allocate a class by this rule, in place of an objective")
    add("--seed", type=int, metavar="N", help="settles what the rule leaves open (default: 0)")
    add("--time-limit", type=float, default=30, metavar="SECONDS", help="(default: 30)")
    add = parser.add_argument_group(
        "surveys",
        "To aim an option at one of two files, start its value with tasks: or contractors:",
    ).add_argument
    add("--labels", nargs=2, metavar="WORD", help="what to call the sides, as: students projects")
    add("--rename", nargs=2, action="append", metavar=("OLD", "NEW"), help="mend a misspelt name")
    for option in FILE_OPTIONS:
        add(_flag(option), action="append", metavar="TEXT", help=_HELP[option])


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _as_flag(offer: Offer) -> str:
    value = f"{offer.side}:{offer.value}" if offer.side else offer.value
    words = [value, offer.meant] if offer.option == "rename" else [value]
    return shlex.join([_flag(offer.option), *words])


def run(args: argparse.Namespace) -> int:
    """Print the result and return 0, or print every fault and return 1."""
    log = Log(spell=_as_flag)
    try:
        _check_output(args)
        try:
            instance = _read(args, log)
        finally:
            for notice in log.notices:
                print(f"Note: {notice}", file=sys.stderr)
        _solve(instance, args)
    except (InputError, BudgetExceeded) as error:
        print(error, file=sys.stderr)
        return 1
    return 0


def _check_output(args: argparse.Namespace) -> None:
    """Refuse options that do not go together, and a bad --out, before any time is spent."""
    if args.rule and args.objective:
        raise InputError("--rule and --objective each say which matching is best. Use one of them.")
    if args.seed is not None and not args.rule:
        raise InputError("--seed settles what a rule leaves open, so it needs --rule.")
    if args.json and args.why:
        raise InputError("--why gives text, so it cannot go with --json. Use one of them.")
    if args.out is None:
        return
    from sms_teach.reports.export import RESULT_WRITERS, check_ending

    out = os.path.expanduser(args.out)
    for path in map(os.path.expanduser, filter(None, [args.file, args.other])):
        if os.path.exists(out) and os.path.exists(path) and os.path.samefile(out, path):
            raise InputError(f"{args.out} is an input. Give --out another name.")
    check_ending(args.out, RESULT_WRITERS)
    if not os.path.isdir(os.path.dirname(out) or "."):
        raise InputError(f"{args.out} could not be written: its folder does not exist.")


def _read(args: argparse.Namespace, log: Log) -> Instance:
    options: dict[str, Any] = {name: _by_side(name, getattr(args, name)) for name in FILE_OPTIONS}
    first = load(args.file) if args.other is None else args.file
    if args.other is None and not holds_one_side(first):
        only_surveys = [*FILE_OPTIONS[:-1], "labels", "rename"]
        if given := [_flag(name) for name in only_surveys if getattr(args, name)]:
            raise InputError(f"{args.file} is a whole instance, but {given[0]} is for surveys.")
        encoding = options["encoding"].get("tasks")
        return read_file(first, log.about(first.name), args.unlisted, args.ties, encoding)
    options |= {"unlisted": args.unlisted, "ties": args.ties, "labels": args.labels or SIDES}
    options["rename"] = dict(args.rename or [])
    return read_surveys(first, args.other, options, log).instance


def _by_side(option: str, values: list[str] | None) -> dict[str, Any]:
    given: dict[str, list[str]] = {}
    for value in values or []:
        prefix, colon, rest = value.partition(":")
        aimed = colon and prefix in SIDES
        for side in [prefix] if aimed else SIDES:
            given.setdefault(side, []).append(rest if aimed else value)
    return {side: texts if option == "ignore" else texts[-1] for side, texts in given.items()}


def _solve(instance: Instance, args: argparse.Namespace) -> None:
    from sms_teach.algorithms.allocation.api import allocate
    from sms_teach.algorithms.solver.api import solve
    from sms_teach.explain.person import NAME_A_SIDE, why
    from sms_teach.explain.results import Result
    from sms_teach.reports.export import export, result_json
    from sms_teach.reports.sheets import matching_rows
    from sms_teach.reports.summary import Summary, cautions, findings

    progress = sys.stderr.isatty() and not args.json
    limits = {"time_limit": args.time_limit, "progress": progress}
    solution: Result
    if args.rule:
        solution = allocate(instance, args.rule, seed=args.seed or 0, **limits)
    else:
        solution = solve(instance, args.objective or "strong", **limits)
    summary = Summary(solution)
    if args.out is not None:
        export(solution, args.out, overwrite=True)
        print(f"Saved {args.out}", file=sys.stderr)
    if args.json:
        if isinstance(sys.stdout, io.TextIOWrapper):  # JSON is UTF-8, whatever the terminal is.
            sys.stdout.reconfigure(encoding="utf-8")
        print(result_json(summary).decode(), end="")
    elif args.why:
        prefix, _, name = args.why.partition(":")
        side = next((side for side in SIDES if side == prefix), None)
        try:
            print(why(solution, name if side else args.why, side))
        except InputError as error:
            mend = f"Write tasks:{args.why} or contractors:{args.why}."
            raise InputError(str(error).replace(NAME_A_SIDE, mend)) from None
    else:
        print(plain_table(matching_rows(summary)), "", *findings(summary), sep="\n")
        for caution in cautions(summary):
            print(f"Note: {caution}", file=sys.stderr)
