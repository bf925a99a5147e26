from base64 import b64decode
from io import BytesIO
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup
from PIL import Image

from sms_teach.classroom.lessons import course_folder
from sms_teach.classroom.site import page_name, site_files
from sms_teach.cli import main
from sms_teach.exercises.exercise import LESSONS, problems


def soup(data):
    return BeautifulSoup(data, "html.parser")


def broken_links(files):
    pages = {name: soup(data) for name, data in files.items() if name.endswith(".html")}
    broken = []
    for name, page in pages.items():
        for tag in page.select("[href], [src]"):
            address = urlsplit(tag.get("href") or tag["src"])
            if address.scheme == "data" or (address.scheme and tag.name == "a"):
                continue
            file, place = unquote(address.path) or name, unquote(address.fragment)
            if file not in files or (place and not pages[file].find(id=place)):
                broken.append((name, address.geturl()))
    return broken


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    assert main(["site", str(folder)]) == 0
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_no_link_is_broken_and_nothing_loads_from_elsewhere(site):
    assert broken_links(site) == []
    without = {name: data for name, data in site.items() if name != "02_ties_and_unknowns.html"}
    assert ("index.html", "02_ties_and_unknowns.html") in broken_links(without)


def test_each_page_has_its_pictures_and_leads_to_the_next(site):
    notebooks = sorted(course_folder().glob("*.ipynb"))
    assert len(notebooks) == 10
    for notebook, following in zip(notebooks, [*notebooks[1:], None], strict=True):
        page, cells = soup(site[page_name(notebook.name)]), nbformat.read(notebook, 4).cells
        outputs = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
        assert len(page.select("img")) >= sum("image/png" in data for data in outputs) > 0
        for image in page.select("img"):
            assert image["alt"]
            Image.open(BytesIO(b64decode(image["src"].partition(",")[2]))).verify()
        if following:
            assert page.main.find("a", href=page_name(following.name))


@pytest.mark.parametrize("lesson", LESSONS)
def test_each_exercise_has_its_solution_folded(site, lesson):
    (name,) = (name for name in site if name.startswith(f"{lesson:02}") and name.endswith("html"))
    page = soup(site[name])
    solutions = [pre.get_text() for pre in page.select("details:not([open]) pre")]
    assert solutions == [problem.solution for problem in problems(lesson)]
    assert "Not tried yet" not in page.get_text()


def test_links_to_headings_and_to_files_outside_the_course(tmp_path):
    text = "# A b\n[here](#A-b) [there](./00_lab.ipynb#A-b) [manual](../docs/a.md)"
    book = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(text)])
    nbformat.write(book, tmp_path / "00_lab.ipynb")
    files = site_files(tmp_path)
    assert [a["href"] for a in soup(files["index.html"]).select("main a")] == [
        "#A-b",
        "index.html#A-b",
    ]
    assert broken_links(files) == []
