"""The HTML of the upload widget's first two steps: the files, and how they were read."""

from html import escape

from sms_teach.draw.canvas.svg import action_attributes
from sms_teach.formats.kinds import ONE_SIDE
from sms_teach.formats.log import Offer
from sms_teach.formats.sources import File
from sms_teach.formats.surveys.survey import LAYOUTS
from sms_teach.model.instance import SIDES, SideName
from sms_teach.model.names import counted
from sms_teach.widgets.controls import button, file_button, note, pane, row
from sms_teach.widgets.upload_state import Intake

ACCEPTED = ",".join([*ONE_SIDE, ".txt", ".json"])
MOST_MESSAGES = 50
PRIVACY = "On a public server such as Binder, do not upload real names."
_WANTED = {
    "tasks": "Their rankings. This side proposes.",
    "contractors": "Optional: rankings, or just names.",
}


def step(title: str, *inner: str) -> str:
    return (
        f'<section aria-label="{title}"><p class="sms-step">{title}</p>{"".join(inner)}</section>'
    )


def files_step(intake: Intake) -> str:
    slots = (_slot(intake, side, label) for side, label in zip(SIDES, intake.labels, strict=True))
    return step("1. Choose the files", *slots, "" if intake.sources else note(PRIVACY))


def _slot(intake: Intake, side: SideName, label: str) -> str:
    which = "first" if side == "tasks" else "second"
    parts = [
        f'<input type="text" size="11" value="{escape(label)}" '
        f'aria-label="What to call the {which} side" {action_attributes(("label", side))}>',
        file_button(f"Choose the {which} file", ACCEPTED, "file", side),
    ]
    if side not in intake.sources:
        return row(*parts, note(_WANTED[side]), style="sms-slot")
    source, how = intake.sources[side], intake.accounts.get(side)
    name = source.name if isinstance(source, File) else type(source).__name__
    told = f"<p><b>{escape(name)}</b>{escape(f': {how}') if how else ''}</p>"
    return row(*parts, told, button("Remove", "remove", side), style="sms-slot")


def reading_step(intake: Intake, solve: str) -> str:
    """The faults or the lists, the notices, the mends so far, and the control ``solve``."""
    messages = _messages(intake, intake.problems, "sms-error")
    messages += _messages(intake, tuple(intake.log.notices), "sms-notice")
    told = pane(messages, "Messages", "sms-messages") if messages else ""
    undo = [
        button(f"Undo: {_offer_label(mend)}", "undo", number)
        for number, mend in enumerate(intake.mends)
    ]
    if intake.instance is None:
        count = counted(len(intake.problems), "fault")
        mend = note(f"{count}. Press a button in a message, or mend the file and choose it again.")
        if not any(intake.mark in problem for problem in intake.problems):
            mend = note(f"{count}. Mend the file and choose it again.")
        return step("2. Check how they were read", mend, told, row(*undo))
    lists = pane(intake.instance._repr_html_(), "The lists", "sms-lists")
    sizes = repr(intake.instance).removeprefix("<Instance: ").removesuffix(">")
    key = note(f"{sizes}. a < b: a is preferred. ? or ~: order unknown. =: a tie.")
    return step("2. Check how they were read", told, lists, key, row(solve, *undo))


def _messages(intake: Intake, texts: tuple[str, ...], style: str) -> str:
    """Each message, with a button in the place of each option that it proposes."""
    lines = []
    for text in texts[:MOST_MESSAGES]:
        parts = text.split(intake.mark)
        parts[::2] = map(escape, parts[::2])
        parts[1::2] = [_offer_button(intake, int(number)) for number in parts[1::2]]
        kind = "Fault" if style == "sms-error" else "Note"
        lines.append(f'<p class="{style}"><b>{kind}.</b> {"".join(parts)}</p>')
    if len(texts) > MOST_MESSAGES:
        lines.append(note(f"... and {len(texts) - MOST_MESSAGES:,} more."))
    return "".join(lines)


def _offer_button(intake: Intake, number: int) -> str:
    offer = intake.log.offers[number]
    return button(_offer_label(offer), "mend", *offer, style="sms-ask")


def _offer_label(offer: Offer) -> str:
    """What a button says. It has to read well after "use"."""
    option, value, meant, _ = offer
    if option == "rename" and value == meant:
        return f"{value} as it is"
    if option == "rename":
        return f"{meant or 'a blank'} for {value}"
    return {
        "layout": next((words for name, words in LAYOUTS.items() if name == value), value),
        "name_column": f"names from {value}",
        "question": f"the question {value}",
        "ignore": f"the table without {value}",
        "sheet": f"the sheet {value}",
        "unlisted": "only the ranked ones",
        "ties": "unknown order",
    }[option]
