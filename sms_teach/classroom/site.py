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

ANSWER_CELL = re.compile(r'ex = sms\.exercise\("([0-9.]+)"\)\n.*\nex\.check\(\w+\)\s*', re.DOTALL)
CARD_CELL = re.compile(r'sms\.(exercise|predict)\("[0-9a-z.]+"\)\s*')
PROGRESS_CELL = re.compile(r"sms\.progress\([0-9]*\)\s*")
PAGES = ".ipynb", ".md"
HIDDEN = "hide-source"
NOTICE = (
    "Here the widgets are still pictures. To use them, and to check your answers, open "
    '<a href="{}" download>the notebook</a> in Jupyter.'
)


def page_name(notebook: str) -> str:
    return "index.html" if notebook == FIRST_LESSON else f"{Path(notebook).stem}.html"


def _without_kernel(cell: Any) -> Any | None:
    """A cell as the page shows it. A card needs no code above it, and nothing here can check."""
    if cell.cell_type != "code":
        return cell
    if PROGRESS_CELL.fullmatch(cell.source):
        return None
    if found := ANSWER_CELL.fullmatch(cell.source):
        code = find_problem(found[1]).form.code.strip()
        return nbformat.v4.new_code_cell(code) if code.startswith("def ") else None
    if CARD_CELL.fullmatch(cell.source):
        cell.metadata["tags"] = [HIDDEN]
    return cell


def _read(file: Path) -> Any:
    """A notebook, or a Markdown file as a notebook of one cell."""
    if file.suffix == ".ipynb":
        return nbformat.read(file, as_version=4)
    return nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(file.read_text("utf-8"))])


def _body(notebook: Path) -> BeautifulSoup:
    book = _read(notebook)
    book.cells = list(filter(None, map(_without_kernel, book.cells)))
    for cell in book.cells:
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
    elif name.endswith(PAGES):
        link["href"] = address._replace(path=page_name(name)).geturl()


def _short_title(name: str, title: str) -> str:
    if name == FIRST_LESSON:
        return "Contents"
    return name[:2] if name.endswith(".ipynb") else escape(title)


def _page(notebook: str, body: BeautifulSoup, titles: dict[str, str]) -> str:
    links = "".join(
        f'<a href="{page_name(name)}" title="{escape(title)}"'
        f"{' aria-current=page' * (name == notebook)}>"
        f"{_short_title(name, title)}</a>"
        for name, title in titles.items()
    )
    notice = NOTICE.format(notebook) if notebook.endswith(".ipynb") else ""
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(titles[notebook])}</title>"
        '<link rel="icon" href="data:,"><link rel="stylesheet" href="course.css"></head>\n'
        f'<body><header><nav aria-label="Lessons">{links}</nav><p>{notice}</p>'
        f"</header>\n<main>{body}</main></body></html>\n"
    )


def site_files(source: Path) -> dict[str, bytes]:
    shipped = course_files(source)
    bodies = {n: _body(source / n) for n in shipped if n.endswith(PAGES) and "/" not in n}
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
