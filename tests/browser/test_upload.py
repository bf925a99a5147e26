"""The upload widget in real JupyterLab."""

import csv
import json
import re
import shutil

from playwright.sync_api import expect

import sms_teach as sms
from tests.surveys import AWKWARD, SAMPLES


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


def written(folder, name, text):
    path = folder / name
    path.write_text(text.replace(" / ", "\n"), encoding="utf-8")
    return path


def choose_both(tab, widget, first, second):
    choose(tab, widget, "first", first)
    choose(tab, widget, "second", second)


def test_a_mend_belongs_to_its_file(tab):
    widget = tab.run("upload = sms.Upload()\nupload")
    choose_both(tab, widget, AWKWARD / "year1_students.csv", AWKWARD / "year1_projects.csv")
    tab.click(widget, "Maria for Mario")
    assert "3 students" in widget.inner_text()
    choose_both(tab, widget, AWKWARD / "year2_students.csv", AWKWARD / "year2_projects.csv")
    assert tab.evaluate("sorted(upload.instance.tasks)") == "['Dana', 'Maria', 'Mario']"


def test_the_example_leaves_as_a_whole_and_the_projects_are_asked_for(tab):
    widget = tab.run("sms.Upload(*sms.examples.invented_surveys())")
    assert "Rowan" in widget.inner_text()
    choose(tab, widget, "first", AWKWARD / "year2_students.csv")
    text = widget.inner_text()
    assert "Rowan" not in text and "3 students, 3 projects" in text
    assert "Any that nobody chose are missing. Choose their list as the second file" in text


def test_only_the_ranked_ones_is_for_one_side(tab, tmp_path):
    widget = tab.run("upload = sms.Upload()\nupload")
    students = written(tmp_path, "s.csv", "Name,1st choice / Ash,Atlas / Birch,Beacon")
    projects = written(tmp_path, "p.csv", "Project,1st choice / Atlas,Birch / Beacon,Ash")
    choose_both(tab, widget, students, projects)
    notice = widget.locator(".sms-notice", has_text="s.csv")
    tab.click(notice, "only the ranked ones")
    solve(tab, widget)
    assert tab.evaluate("dict(upload.solution.matching)") == "{'Ash': 'Atlas', 'Birch': 'Beacon'}"


def test_two_spellings_of_one_student_are_merged_with_a_button(tab, tmp_path):
    widget = tab.run("upload = sms.Upload()\nupload")
    students = (
        "Name,Email,1st choice / Robert Oak,r@example.org,Atlas / Bob Oak,r@example.org,Beacon"
        " / Catherine Elm,c@example.org,Atlas"
    )
    projects = "Project,1st choice / Atlas,Catherine Elm / Beacon,Kathryn Elm"
    choose_both(
        tab, widget, written(tmp_path, "s.csv", students), written(tmp_path, "p.csv", projects)
    )
    assert "p.csv, row 3" in widget.inner_text()
    tab.click(widget, "Catherine Elm for Kathryn Elm")
    assert "s.csv, row 2 and row 3" in widget.inner_text()
    tab.click(widget, "Robert Oak for Bob Oak")
    assert tab.evaluate("list(upload.instance.tasks)") == "['Robert Oak', 'Catherine Elm']"


def test_a_large_class_has_all_its_rows_with_search_sorting_and_more_time(tab, tmp_path):
    rows = (f"Student {i:03},P{i % 100},P{(i * 7 + 1) % 100}" for i in range(300))
    widget = tab.run("sms.Upload()")
    students = written(tmp_path, "s.csv", " / ".join(["Name,1st choice,2nd choice", *rows]))
    places = " / ".join(["Project,Places", *(f"P{i},3" for i in range(100))])
    choose_both(tab, widget, students, written(tmp_path, "p.csv", places))
    body = widget.locator(".sms-rows tbody tr")
    assert body.count() == 400
    widget.get_by_label("Time", exact=True).select_option(label="at most 2 minutes")
    solve(tab, widget)
    tab.click(widget, "Who got what")
    assert body.count() == 300
    for _ in range(2):
        tab.click(widget, "Sort by student")
    assert body.first.inner_text().startswith("Student 299")
    widget.get_by_role("searchbox").fill("student 123")
    tab.press("Enter")
    expect(body).to_have_count(1)


def test_a_file_that_is_too_large_leaves_nothing_stale(tab, tmp_path):
    widget = tab.run("upload = sms.Upload()\nupload")
    choose(tab, widget, "first", SAMPLES / "rank_matrix.csv")
    solve(tab, widget)
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(300_000_000)
    choose(tab, widget, "first", tmp_path / "large.csv")
    text = widget.inner_text()
    assert "large.csv" in text and "Download" not in text and "Birch" not in text
    assert tab.evaluate("(upload.instance, upload.solution)") == "(None, None)"
    choose(tab, widget, "first", SAMPLES / "rank_matrix.csv")
    assert "large.csv" not in widget.inner_text()


def test_a_column_is_given_its_role(tab, tmp_path, axe):
    widget = tab.run("upload = sms.Upload()\nupload")
    table = "Ko wai,Tuatahi,Tuarua / Ash,Beacon,Atlas / Birch,Atlas,Beacon"
    choose(tab, widget, "first", written(tmp_path, "s.csv", table))
    assert axe() == []
    for heading in ("Tuatahi", "Tuarua"):
        widget.get_by_label(f"The role of {heading}").select_option("choice")
        tab.settle()
    assert "Ash wants first Beacon, then Atlas" in widget.inner_text()


def test_pseudonyms_cover_everything_and_the_saved_key_turns_a_result_back(tab, tmp_path, axe):
    names = sms.examples.invented_class().tasks
    widget = tab.run("sms.Upload(*sms.examples.invented_surveys())")
    widget.get_by_label("Pseudonyms", exact=True).check()
    tab.settle()
    shown = [widget.inner_html()]
    tab.click(widget, "Columns and rows")
    shown.append(widget.inner_html())
    assert axe() == []
    solve(tab, widget)
    for view in ("Summary", "Who got what", "Pairs at risk", "Why did I get this?"):
        tab.click(widget, view)
        shown.append(widget.inner_html())
    shown += [download(tab, widget, kind)[1].read_text("utf-8") for kind in ("Report", "JSON")]
    for name, text in (("shared.csv", "CSV"), ("key.csv", "Save the key")):
        shutil.copy(download(tab, widget, text)[1], tmp_path / name)
    shown.append((tmp_path / "shared.csv").read_text("utf-8"))
    assert not re.findall(rf"\b(?:{'|'.join(names)})\b", " ".join(shown))

    later = tab.run("sms.Upload()")
    later.get_by_label("Pseudonyms", exact=True).check()
    later.get_by_label("Load a key").set_input_files(tmp_path / "key.csv")
    tab.settle()
    with tab.page.expect_download() as started:
        later.get_by_label("Turn a result back").set_input_files(tmp_path / "shared.csv")
    _, *rows = csv.reader(started.value.path().read_text("utf-8-sig").splitlines())
    assert {row[0]: row[1] for row in rows} == sms.solve(sms.examples.invented_class()).matching
