"""What we write, we read; and what is too large is refused."""

import pytest

import sms_teach as sms
from benchmarks.classes import invented_class


def test_an_unknown_rest_is_written_briefly_and_read_back(tmp_path):
    inst = invented_class(0, 300, 313, places=(1, 1))
    sms.export(inst, tmp_path / "a.json")
    assert (tmp_path / "a.json").stat().st_size < 200 * 300 and sms.read(
        tmp_path / "a.json"
    ) == inst


def test_too_many_lines_are_refused_as_such():
    with pytest.raises(sms.InputError, match="limit of 100,000 lines"):
        sms.parse("a: b\n" * 100_001)


def test_a_workbook_that_cannot_be_made_is_an_input_error(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "missing"))  # openpyxl writes there.
    with pytest.raises(sms.InputError, match="could not be"):
        sms.export(sms.solve(sms.examples.figure_7()), tmp_path / "a.xlsx")
