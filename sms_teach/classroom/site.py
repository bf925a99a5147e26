"""The course as static HTML, from the outputs that are saved in its notebooks."""

import os
import re
from html import escape
from importlib.resources import files
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote, urlsplit

import nbformat
from bs4 import BeautifulSoup, Tag
from nbconvert import HTMLExporter
from nbconvert.preprocessors import TagRemovePreprocessor
from pygments.formatters import HtmlFormatter

from sms_teach.classroom.lessons import (
    FIRST_LESSON,
    Copied,
    copy_files,
    course_files,
    course_folder,
    make_folder,
)
from sms_teach.exercises.exercise import find_problem
from sms_teach.exercises.notes import Block, Code, Prose, block_html

ANSWER_CELL = re.compile(r'ex = sms\.exercise\("([0-9.]+)"\)\n.*\nex\.check\(\w+\)\s*', re.DOTALL)
QUESTION_CELL = re.compile(r'sms\.exercise\("[0-9.]+"\)\s*')
HIDDEN = "hide-source"
NOTICE = (
    "Here the widgets are still pictures. To use them, and to check your answers, open "
    '<a href="{}" download>the notebook</a> in Jupyter.'
)


def page_name(notebook: str) -> str:
    return "index.html" if notebook == FIRST_LESSON else notebook.removesuffix(".ipynb") + ".html"


def _folded_help(number: str) -> Any:
    """In place of an answer cell, which needs a kernel: the hints and the solution, folded."""
    problem = find_problem(number)
    notes: dict[str, list[Block]] = {
        f"Hint {i}": [Prose(h)] for i, h in enumerate(problem.hints, 1)
    }
    notes["A solution"] = [Prose(problem.why), Code(problem.solution)]
    folds = "".join(
        f"<details><summary>{name}</summary>{''.join(map(block_html, blocks))}</details>"
        for name, blocks in notes.items()
    )
    signature = problem.form.code.strip() if problem.form.code.startswith("def ") else ""
    html = f'<div class="help">{signature and block_html(Code(signature))}{folds}</div>'
    shown = nbformat.v4.new_output("display_data", {"text/html": html})
    return nbformat.v4.new_code_cell(outputs=[shown], metadata={"tags": [HIDDEN]})


def _body(notebook: Path) -> BeautifulSoup:
    book = nbformat.read(notebook, as_version=4)
    for at, cell in enumerate(book.cells):
        if cell.cell_type == "code" and (found := ANSWER_CELL.fullmatch(cell.source)):
            book.cells[at] = _folded_help(found[1])
        elif QUESTION_CELL.fullmatch(cell.source):
            cell.metadata["tags"] = [HIDDEN]
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                about = output.metadata.get("image/png", {})
                alt = escape(about.get("alt") or output.data.get("text/plain", ""))
                width = f' width="{about["width"]}"' if "width" in about else ""
                source = f"data:image/png;base64,{output.data['image/png'].strip()}"
                output.data = {"text/html": f'<img src="{source}" alt="{alt}"{width}>'}
    exporter = HTMLExporter(template_name="basic", exclude_input_prompt=True)
    exporter.exclude_output_prompt = True
    exporter.register_preprocessor(TagRemovePreprocessor(remove_input_tags=[HIDDEN]), enabled=True)
    body = BeautifulSoup(exporter.from_notebook_node(book)[0], "html.parser")
    for pilcrow in body.select("a.anchor-link"):  # The exporter would drop the heading's id too.
        pilcrow.decompose()
    return body


def _relink(link: Tag, shipped: list[str]) -> None:
    """Point a link to a lesson at its page. One to a file outside the course becomes plain text."""
    address = urlsplit(str(link["href"]))
    if address.scheme or not address.path:
        return
    name = str(PurePosixPath(unquote(address.path)))
    if name not in shipped:
        link.unwrap()
    elif name.endswith(".ipynb"):
        link["href"] = address._replace(path=page_name(name)).geturl()


def _page(notebook: str, body: BeautifulSoup, titles: dict[str, str]) -> str:
    links = "".join(
        f'<a href="{page_name(name)}" title="{escape(title)}"'
        f"{' aria-current=page' * (name == notebook)}>"
        f"{'Contents' if name == FIRST_LESSON else name[:2]}</a>"
        for name, title in titles.items()
    )
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(titles[notebook])}</title>"
        '<link rel="icon" href="data:,"><link rel="stylesheet" href="course.css"></head>\n'
        f'<body><header><nav aria-label="Lessons">{links}</nav><p>{NOTICE.format(notebook)}</p>'
        f"</header>\n<main>{body}</main></body></html>\n"
    )


def site_files(source: Path) -> dict[str, bytes]:
    shipped = course_files(source)
    bodies = {n: _body(source / n) for n in shipped if n.endswith(".ipynb") and "/" not in n}
    titles = {name: body.h1.get_text() if body.h1 else name for name, body in bodies.items()}
    style = files(__package__).joinpath("site.css").read_text(encoding="utf-8")
    built = {"course.css": style + HtmlFormatter(style="xcode").get_style_defs(".highlight")}
    for name, body in bodies.items():
        for link in body.select("a[href]"):
            _relink(link, shipped)
        built[page_name(name)] = _page(name, body, titles)
    copies = {name: (source / name).read_bytes() for name in shipped}
    return {name: text.encode() for name, text in built.items()} | copies


def save_site(folder: str | os.PathLike[str]) -> Copied:
    """Build the course as web pages in a folder, starting at ``index.html``. No kernel is run.

    The pages need no server and no network. Building again renews them, but leaves alone any file
    that someone has changed. Returns the names of the files ``written``, ``current`` and ``kept``.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     "index.html" in save_site(folder).written
    True
    """
    make_folder(folder)
    return copy_files(site_files(course_folder()), folder)
