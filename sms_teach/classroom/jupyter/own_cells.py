"""Which cells of an open notebook may run without being asked for.

Jupyter's trust is no guide, as a notebook with no outputs is trusted whatever its code does. So a
cell runs only if it is, letter for letter, a cell of the installed lesson of that name.
"""

import ast
import json
import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from importlib.machinery import all_suffixes
from pathlib import Path

from sms_teach.classroom.lessons import course_files, course_folder


def own_cells(notebook: Path, sources: Sequence[str]) -> list[int]:
    """The positions of the code cells to run, given the source of each.

    A cell of the course is left out too if it uses a name that a changed, added or deleted cell
    sets. Its output would not follow from the code above it.
    """
    course = course_folder()
    if notebook.suffix != ".ipynb" or notebook.name not in course_files(course):
        return []
    if _holds_modules(notebook.parent):
        return []
    cells = json.loads((course / notebook.name).read_bytes())["cells"]
    ours = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    run: list[int] = []
    unsure: set[str] = set()
    changes = SequenceMatcher(None, ours, sources, autojunk=False).get_opcodes()
    for change, our_start, our_stop, start, stop in changes:
        if change != "equal":
            unsure.update(*map(_names_set, [*ours[our_start:our_stop], *sources[start:stop]]))
            continue
        for at in range(start, stop):
            if unsure.isdisjoint(_words(sources[at])):
                run.append(at)
            else:
                unsure |= _names_set(sources[at])
    return run


def _holds_modules(folder: Path) -> bool:
    """Whether an import might find code in this folder, where the kernel looks first."""
    endings = tuple(all_suffixes())
    try:
        places = [folder, *(p for p in folder.iterdir() if p.name.isidentifier() and p.is_dir())]
        return any(file.name.endswith(endings) for place in places for file in place.iterdir())
    except OSError:
        return True


def _words(source: str) -> set[str]:
    return set(re.findall(r"[^\W\d]\w*", source))


def _names_set(source: str) -> set[str]:
    """The names that a cell binds, or assigns into. If it is not plain Python, all its words."""
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return _words(source)
    names = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.add(node.name)
        elif isinstance(node, ast.alias):
            names.add(node.asname or node.name.partition(".")[0])
        elif isinstance(getattr(node, "ctx", None), ast.Store | ast.Del):
            while isinstance(node, ast.Attribute | ast.Subscript):
                node = node.value
            if isinstance(node, ast.Name):
                names.add(node.id)
    return names
