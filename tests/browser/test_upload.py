"""The upload widget in real JupyterLab."""

import csv
import json

import sms_teach as sms
from tests.surveys import SAMPLES


def choose(tab, widget, which, path):
    widget.get_by_label(f"Choose the {which} file").set_input_files(path)
    tab.settle()


def solve(tab, widget):
    tab.click(widget, "Solve")
    widget.get_by_text("3. The result").wait_for()


def download(tab, widget, name):
    with tab.page.expect_download() as started:
        tab.click(widget, name)
    return started.value.suggested_filename, started.value.path()


def test_a_messy_survey_is_mended_solved_and_downloaded(tab):
    widget = tab.run("sms.Upload()")
    choose(tab, widget, "first", SAMPLES / "messy_choice_columns.csv")
    assert "row 5: Becon may be misspelt" in widget.inner_text()
    assert widget.get_by_role("button", name="Solve").count() == 0
    tab.click(widget, "Beacon for Becon")
    for notice in ("Windows-1252", "Ash answered twice", "Birch chose Atlas more than once"):
        assert notice in widget.inner_text()
    solve(tab, widget)
    assert "Proved optimal" in widget.inner_text()
    name, path = download(tab, widget, "CSV")
    header, *rows = csv.reader(path.read_text(encoding="utf-8-sig").splitlines())
    assert (name, header[:2]) == ("matching.csv", ["student", "project"])
    assert [row[0] for row in rows] == ["Ash", "Birch", "Cédar", "Elm"]
    assert sorted(row[1] for row in rows) == ["", "Atlas", "Beacon", "Compass"]


def test_two_surveys_give_the_result_that_python_gives(tab):
    widget = tab.run("upload = sms.Upload()\nupload")
    for which, survey in zip(("first", "second"), sms.examples.invented_surveys(), strict=True):
        choose(tab, widget, which, survey.__fspath__())
    assert "Elm did not reply" in widget.inner_text()
    solve(tab, widget)
    best = sms.solve(sms.examples.invented_class())
    result = json.loads(download(tab, widget, "JSON")[1].read_bytes())["result"]
    assert result["matching"] == best.matching
    assert tab.evaluate("upload.solution.cost") == str(best.cost)
    tab.click(widget, "Why did I get this?")
    widget.get_by_label("Whose result").select_option(label="Rowan")
    tab.settle()
    assert sms.why(best, "Rowan").summary in widget.inner_text()


def test_every_step_is_accessible(tab, axe):
    widget = tab.run("sms.Upload(*sms.examples.invented_surveys())")
    assert axe() == []
    solve(tab, widget)
    assert axe() == []
