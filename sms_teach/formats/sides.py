"""``read_sides``: an instance from one survey a side."""

import os
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

from sms_teach.formats.log import FILE_OPTIONS, TIES, Log, Ties
from sms_teach.formats.sources import File, load
from sms_teach.formats.surveys.assembly import assemble
from sms_teach.formats.surveys.files.cells import tidy
from sms_teach.formats.surveys.reading import Draft, is_frame, open_source, ranked_names
from sms_teach.formats.surveys.survey import LAYOUTS, Hints, Survey
from sms_teach.model.errors import InputError, check_choice
from sms_teach.model.instance import SIDES, Instance, SideName, opposite
from sms_teach.model.lists import Unlisted, check_unlisted
from sms_teach.model.names import as_name

PerFile: TypeAlias = str | Mapping[str, str] | None  # For both files, or by side.


class Reading(NamedTuple):
    """An instance, and in words how each file was read."""

    instance: Instance
    accounts: dict[SideName, str]


def read_sides(
    tasks: Any = None,
    contractors: Any = None,
    unlisted: Unlisted = None,
    *,
    ties: Ties = "tied",
    labels: tuple[str, str] = SIDES,
    rename: Mapping[str, str] | None = None,
    layout: PerFile = None,
    name_column: PerFile = None,
    question: PerFile = None,
    ignore: str | list[str] | Mapping[str, str | list[str]] | None = None,
    sheet: PerFile = None,
    encoding: PerFile = None,
) -> Instance:
    """Read an instance from one survey a side. The tasks propose.

    Each side is the path of a CSV, TSV, xlsx or PrefLib file, a pandas DataFrame, a list of names
    or None. With a list of names or None, that side's preferences are wholly unknown, as are
    those of anyone who did not reply. Whatever is assumed is told in an ``InputNotice``.

    Whoever a reply leaves out follows the rest in unknown order, or with
    ``unlisted="unacceptable"`` is ruled out. Equal ranks are ties, or with ``ties="unknown"`` an
    order not yet known. ``labels`` names the sides, and ``rename`` mends misspelt names.

    The other options are needed only when an error asks for one. Each serves both files, or one,
    as in ``sheet={"tasks": "Replies"}``.

    >>> import pandas as pd
    >>> ranks = pd.DataFrame({"Name": ["Ash", "Birch"], "Atlas": [2, 1], "Beacon": [1, 2]})
    >>> print(read_sides(ranks, labels=("students", "projects")).to_text())
    [students]
    Ash: Beacon < Atlas
    Birch: Atlas < Beacon
    <BLANKLINE>
    [projects]
    Atlas: unknown
    Beacon: unknown
    <BLANKLINE>
    """
    options = {"unlisted": unlisted, "ties": ties, "labels": labels, "rename": rename}
    hints = layout, name_column, question, ignore, sheet, encoding
    log = Log()
    reading = read_surveys(
        tasks, contractors, options | dict(zip(FILE_OPTIONS, hints, strict=True)), log
    )
    log.warn()
    return reading.instance


def read_surveys(tasks: Any, contractors: Any, options: Mapping[str, Any], log: Log) -> Reading:
    """``read_sides`` with its options in a dict, and its notices and offers left in ``log``."""
    unlisted, ties = options.get("unlisted"), options.get("ties", "tied")
    check_unlisted(unlisted)
    check_choice("ties", ties, TIES)
    labels, rename = check_labels(options.get("labels", SIDES)), _rename(options.get("rename"))
    sources = dict(zip(SIDES, (tasks, contractors), strict=True))
    sources = {side: source for side, source in sources.items() if source is not None}
    if not sources:
        raise InputError("Give a survey for at least one side, as tasks= or contractors=.")
    surveys = _surveys(sources, {side: _hints(options, side) for side in sources}, log)
    pair = surveys.get("tasks"), surveys.get("contractors")
    instance = assemble(pair, labels, rename, unlisted, ties, log)
    return Reading(instance, {side: survey.how for side, survey in surveys.items()})


def _surveys(
    sources: dict[SideName, Any], hints: dict[SideName, Hints], log: Log
) -> dict[SideName, Survey]:
    """Each side's survey. If one cannot be read, the other's faults are told as well."""
    opened: dict[SideName, Draft | Survey] = {}
    for side, source in sources.items():
        try:
            if isinstance(source, str | os.PathLike):
                source = load(source)
            kind = "DataFrame" if is_frame(source) else "list"
            name = source.name if isinstance(source, File) else f"The {kind} for {side}="
            about = log.about(name, side if len(sources) > 1 else None)
            opened[side] = open_source(source, hints[side], about)
        except InputError as error:
            log.faults.extend(error.problems)
    surveys: dict[SideName, Survey] = {}
    for side, draft in opened.items():
        other = opened.get(opposite(side))
        try:
            expected = ranked_names(other) if other else set()
            surveys[side] = draft.finish(expected) if isinstance(draft, Draft) else draft
        except InputError as error:
            log.faults.extend(error.problems)
    if len(surveys) < len(sources):
        log.raise_faults()
    return surveys


def check_labels(labels: Any) -> tuple[str, str]:
    if not isinstance(labels, tuple | list) or len(labels) != 2:
        raise InputError(f'labels={labels!r:.60} is not two headings, as ("students", "projects").')
    return as_name(labels[0]), as_name(labels[1])


def _rename(rename: Any) -> dict[str, str]:
    if not isinstance(rename, Mapping | None):
        raise InputError(f'rename={rename!r:.60} is not a dict, such as {{"Becon": "Beacon"}}.')
    return {
        tidy(str(old)): "" if new in ("", None) else tidy(as_name(new))
        for old, new in (rename or {}).items()
    }


def _hints(options: Mapping[str, Any], side: SideName) -> Hints:
    hints: dict[str, Any] = {}
    for option in FILE_OPTIONS:
        value = options.get(option)
        if isinstance(value, Mapping):
            for key in value:
                check_choice(f"a key of {option}", key, SIDES)
            value = value.get(side)
        if value is None:
            continue
        if option == "layout":
            check_choice(option, value, LAYOUTS)
        several = value if option == "ignore" and isinstance(value, list | tuple) else [value]
        if not all(isinstance(text, str) for text in several):
            raise InputError(f"{option}={value!r:.60} is not allowed. Give it as text.")
        hints[option] = tuple(several) if option == "ignore" else value
    return Hints(**hints)
