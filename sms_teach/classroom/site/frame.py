"""What stands around a lesson on its page: the contents, and the way to the lessons beside it."""

from collections.abc import Mapping
from html import escape
from urllib.parse import quote

from sms_teach.classroom.site.body import page_name
from sms_teach.classroom.site.outputs import notebook_link

NOTICE = "The widgets run here, in your browser. To run the code too, {}."


def _link(name: str, inner: str, attributes: str = "") -> str:
    return f'<a href="{quote(page_name(name))}"{attributes}>{inner}</a>'


def _contents(here: str, titles: Mapping[str, str]) -> str:
    """Twice: open at the side of a wide screen, and folded at the top of a narrow one."""
    links = (
        _link(name, escape(title), ' aria-current="page"' if name == here else "")
        for name, title in titles.items()
    )
    items = "".join(f"<li>{link}</li>" for link in links)
    return (
        f'<nav class="contents" aria-label="Contents"><div><b>Contents</b><ul>{items}</ul></div>'
        f"<details><summary>Contents</summary><ul>{items}</ul></details></nav>"
    )


def _neighbours(here: str, titles: Mapping[str, str]) -> str:
    lessons = [name for name in titles if name.endswith(".ipynb")]
    links = ""
    for at, name in enumerate(lessons):
        if here in lessons[at + 1 : at + 2]:
            links += _link(name, f"<small>← Previous</small> {escape(titles[name])}", ' rel="prev"')
        elif at and here == lessons[at - 1]:
            links += _link(name, f"<small>Next →</small> {escape(titles[name])}", ' rel="next"')
    return f'<nav class="neighbours" aria-label="Previous and next">{links}</nav>' if links else ""


def page(name: str, body: str, titles: Mapping[str, str], head: str) -> str:
    """``head`` holds the tags for the site's styles and script."""
    notice = ""
    if name.endswith(".ipynb"):
        words = NOTICE.format(notebook_link(name, "open the notebook in Jupyter"))
        notice = f'<p class="aside notice">{words}</p>'
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<title>{escape(titles[name])}</title><link rel="icon" href="data:,">{head}</head>\n'
        f'<body><a class="skip" href="#lesson">Go to the lesson</a>{_contents(name, titles)}\n'
        f'<main id="lesson">{notice}{body}{_neighbours(name, titles)}</main></body></html>\n'
    )
