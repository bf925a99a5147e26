"""The quick reader of large workbooks gives what the usual one gives, or stands aside."""

from datetime import datetime

import openpyxl
import pytest

import sms_teach as sms
from sms_teach.formats.surveys.files import calamine
from tests.surveys import SAMPLES, told


@pytest.fixture
def both(monkeypatch):
    """Reads a file in both ways, and says whether the quick reader took it."""

    def outcome(path, **options):
        try:
            return told(sms.read_sides, path, **options)
        except sms.InputError as error:
            return str(error)

    def read(path, **options):
        usual = outcome(path, **options)
        with monkeypatch.context() as patch:
            patch.setattr(calamine, "LEAST_BYTES", 0)
            assert outcome(path, **options) == usual
            return usual, calamine.is_large_and_plain(path.read_bytes())

    return read


def saved(path, changes=()):
    book = openpyxl.Workbook()
    book.active.title = "Replies"
    for row in (
        [],
        [None, "Timestamp", "Name", 2024, "佐藤", "A & B"],
        [None, datetime(2025, 3, 5), "NA", 2, 1, 3],
        [None, datetime(2025, 3, 4, 9, 15), "NA", 1, 2, 3],
        [None, datetime(2025, 3, 4, 9, 16), 12345678901, -99, "1st", None],
    ):
        book.active.append(row)
    for place, value in dict(changes).items():
        book.active[place] = value
    hidden = book.create_sheet("Old")
    hidden.append(["Name", "1st choice"])
    hidden.append(["Ash", "Atlas"])
    hidden.sheet_state = "hidden"
    book.create_sheet("Blank")
    book.save(path)
    return path


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.xlsx")), ids=lambda path: path.stem)
def test_the_samples(both, path):
    (inst, _), quick = both(path)
    assert quick and "Ash: Beacon < Atlas < Compass" in inst.to_text()


def test_numbers_dates_offsets_and_hidden_sheets(both, tmp_path):
    path = saved(tmp_path / "a.xlsx")
    (inst, notices), quick = both(path)
    assert quick and "NA: 佐藤 < 2024 < A & B" in inst.to_text() and "row 3" in notices
    assert inst.tasks == ("NA", "12345678901")
    assert both(path, sheet="old")[0][0].tasks == ("Ash",)
    assert "The sheets are Replies, Old and Blank" in both(path, sheet="New")[0]


@pytest.mark.parametrize(
    ("value", "words", "quick"),
    [("#DIV/0!", '"#DIV/0!"', False), (True, '"True"', True), (1.5, '"1.5"', True)],
)
def test_a_cell_that_is_no_rank_is_never_taken_for_a_blank(both, tmp_path, value, words, quick):
    message, taken = both(saved(tmp_path / "a.xlsx", {"E3": value}))
    assert (words in message, taken) == (True, quick)


@pytest.mark.parametrize("place", ["DAA7", "A4000", "XFD1048576"])
def test_a_far_cell_is_left_to_the_usual_reader(both, tmp_path, place):
    assert both(saved(tmp_path / "a.xlsx", {place: "x"}))[1] is False
