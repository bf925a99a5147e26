"""The upload widget, without a browser."""

import html
import json
import re
import time

import sms_teach as sms
from sms_teach.formats.sources import File
from tests.surveys import SAMPLES, as_xlsx, table


def press(widget, text):
    """Do what the button with this text does."""
    buttons = re.findall(r'<button[^>]*data-do="([^"]*)"[^>]*>([^<]*)<', widget.html)
    (action, *_) = [action for action, label in buttons if html.unescape(label) == text]
    result = widget.act(*json.loads(html.unescape(action)))
    assert widget.error == ""
    return result


def solve(widget):
    press(widget, "Solve")
    deadline = time.monotonic() + 60
    while widget.solution is None and not widget.error and time.monotonic() < deadline:
        time.sleep(0.05)
        widget.act("poll")


def test_a_mend_can_be_made_and_undone():
    widget = sms.Upload(SAMPLES / "messy_choice_columns.csv")
    assert widget.instance is None and "Did you mean Beacon?" in widget.html
    press(widget, "Becon as it is")
    assert "Becon" in widget.instance.contractors
    press(widget, "Undo: Becon as it is")
    press(widget, "Beacon for Becon")
    press(widget, "only the ranked ones")
    assert "Elm: Beacon < Atlas < nobody" in widget.instance.to_text()


def test_a_mend_belongs_to_its_own_file():
    book = as_xlsx(
        S=[["Name", "A", "B"], ["Ash", 2, 1], ["Bo", 1, 2]],
        P=[["Name", "Ash", "Bo"], ["A", 2, 1], ["B", 1, 2]],
    )
    widget = sms.Upload(book)
    press(widget, "the sheet S")
    widget.act("file", "contractors", book)
    press(widget, "the sheet P")
    assert "A: Bo < Ash" in widget.instance.to_text()
    widget.act("file", "tasks", as_xlsx([["Name", "A", "B"], ["Ash", 1, 2], ["Bo", 1, 2]]))
    assert "Ash: A < B" in widget.instance.to_text()


def test_every_view_and_download_and_a_new_file_clears_them():
    widget = sms.Upload(*sms.examples.invented_surveys())
    solve(widget)
    assert widget.solution.matching == sms.solve(sms.examples.invented_class()).matching
    for view, words in (
        ("Who got what", "not ranked"),
        ("Pairs at risk", "4 pairs at risk"),
        ("Why did I get this?", "Hazel got Flint"),
    ):
        press(widget, view)
        assert words in widget.html
    names = [press(widget, text).name for text in ("Report", "Excel", "CSV", "JSON")]
    assert names == ["matching.html", "matching.xlsx", "matching.csv", "matching.json"]
    widget.act("file", "tasks", File("a.pdf", b"%PDF-1.7"))
    assert (widget.instance, widget.solution) == (None, None) and "a PDF" in widget.html


def test_a_whole_instance_and_markup_in_names():
    widget = sms.Upload(table(sms.examples.figure_7().to_text(), "a.txt"))
    assert widget.instance == sms.examples.figure_7()
    widget.act(
        "file", "tasks", table("Name,1st choice / <i>a,<u>lab / b,<u>lab / c,<u>labb", "<s>.csv")
    )
    widget.act("label", "tasks", '"><em>')
    pages = [widget.html]
    press(widget, "<u>lab for <u>labb")
    pages.append(widget.html)
    solve(widget)
    press(widget, "Why did I get this?")
    for page in (*pages, widget.html):
        assert "&lt;u&gt;lab" in page and not re.search("<(i|u|s|em)>", page)
