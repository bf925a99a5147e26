"""Which reply counts for each person, and which of its cells are names."""

import re
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from sms_teach.formats.surveys.layouts.words import NO_ANSWER
from sms_teach.formats.surveys.people.spelling import best_spelling, key_of
from sms_teach.formats.surveys.survey import Reply, Survey
from sms_teach.model.names import fold, join_names

_TIME = re.compile(
    r"(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})[ T,]*(?:(\d\d?):(\d\d)(?::(\d\d))?[.\d]* ?([ap]m)?)?",
    re.I,
)


def renamed(survey: Survey, rename: Mapping[str, str]) -> Survey:
    """The survey with each name whose key is in ``rename`` replaced. "" removes it."""
    typed = survey.mentions.keys() | survey.options | {reply.name for reply in survey.replies}
    changes = {name: rename[key_of(name)] for name in typed if key_of(name) in rename}
    replies = [
        reply._replace(name=changes.get(reply.name, reply.name))
        for reply in survey.replies
        if changes.get(reply.name) != ""
    ]
    return _replacing(replace(survey, replies=replies), changes) if changes else survey


def _replacing(survey: Survey, changes: Mapping[str, str]) -> Survey:
    replies = [
        reply._replace(order=[changes.get(name, name) for name in reply.order])
        for reply in survey.replies
    ]
    options = tuple(filter(None, (changes.get(name, name) for name in survey.options)))
    return replace(survey, replies=replies, options=options)


def without_fillers(survey: Survey, known: set[str]) -> Survey:
    """The survey with "n/a" and the like blanked, unless the other side has such a name."""
    fillers = {}
    for word in survey.mentions:
        if survey.options or fold(word) not in NO_ANSWER or key_of(word) in known:
            continue
        orders = [reply.order for reply in survey.replies if word in reply.order]
        repeated = any(order.count(word) > 1 for order in orders)
        followed = any(any(order[order.index(word) + 1 :]) for order in orders)
        could_be_name = fold(word) in ("na", "nan") or (fold(word) in ("none", "null") and followed)
        if could_be_name and not repeated:
            if not followed:
                mend = survey.log.offer("rename", word, "")
                survey.log.notice(f'"{word}" is read as a name. If it means no answer, use {mend}.')
            continue
        fillers[word] = ""
        mend = survey.log.offer("rename", word, word)
        survey.log.notice(f'"{word}" is read as a blank. If it is a name, use {mend}.')
    return _replacing(survey, fillers) if fillers else survey


def last_replies(survey: Survey) -> Survey:
    """One reply a person, in the order of their first replies."""
    log, by_person = survey.log, defaultdict(list)
    for reply in survey.replies:
        if reply.name:
            by_person[key_of(reply.name)].append(reply)
        elif any(reply.order):
            log.fault("This reply has no name. Fill it in, or remove the row.", reply.where)
    kept, notices = [], []
    for replies in by_person.values():
        last = _last(replies)
        name = best_spelling([reply.name for reply in replies])
        kept.append(last._replace(name=name))
        if len(replies) == 1:
            continue
        places = join_names([reply.where for reply in replies])
        emails = sorted({fold(reply.email) for reply in replies if "@" in reply.email})
        if len(emails) > 1:
            log.fault(
                f"{name} comes with different addresses, {join_names(emails)}. If these are "
                "different people, make their names differ; if not, remove the earlier reply.",
                places,
            )
        elif survey.is_roster:
            notices.append((f"{name} is listed more than once, and counts once.", places))
        else:
            times = "twice" if len(replies) == 2 else f"{len(replies):,} times"
            which = (
                "later answer" if all(any(r.order) for r in replies) else "last that is not blank"
            )
            notices.append((f"{name} answered {times}. The {which} counts: {last.where}.", places))
    log.notice_each(notices)
    return replace(survey, replies=kept)


def _last(replies: list[Reply]) -> Reply:
    """By the timestamps, if day first and month first agree, and else by the order of rows."""
    replies = [reply for reply in replies if any(reply.order)] or replies
    latest = set()
    for day_first in (True, False) if len(replies) > 1 else ():
        with suppress(ValueError):
            moments = [(_moment(reply.time, day_first), i) for i, reply in enumerate(replies)]
            latest.add(max(moments)[1])
    return replies[latest.pop() if len(latest) == 1 else -1]


def _moment(text: str, day_first: bool) -> datetime:
    if not (match := _TIME.match(text)):
        raise ValueError(text)
    a, b, c, hour, minute, second = (int(part or 0) for part in match.groups()[:6])
    year, month, day = (a, b, c) if a > 31 else (c, b, a) if day_first else (c, a, b)
    if match[7]:
        hour = hour % 12 + (12 if match[7].lower() == "pm" else 0)
    return datetime(year + 2000 if year < 100 else year, month, day, hour, minute, second)
