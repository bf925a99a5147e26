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


def test_reading_stops_at_a_limit_and_comments_have_none():
    with pytest.raises(sms.InputError) as refused:
        sms.parse("a: b\n" * 100_000)
    assert refused.value.problems[-1].startswith("Line 2002: Reading stops here")
    with pytest.raises(sms.InputError, match="Line 2001: The limit is 2,000 a side"):
        sms.parse("".join(f"a{i}: b\n" for i in range(100_000)))
    assert len(sms.parse("a: b\n\nb: a\n" + "#\n" * 110_000).tasks) == 1


def test_a_workbook_that_cannot_be_made_is_an_input_error(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "missing"))  # openpyxl writes there.
    with pytest.raises(sms.InputError, match="could not be"):
        sms.export(sms.solve(sms.examples.figure_7()), tmp_path / "a.xlsx")
