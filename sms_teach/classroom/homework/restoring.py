"""Putting a student's work back into the notebook that was handed out."""

from copy import deepcopy
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from sms_teach.classroom.homework.marking import grade_id


def restored(released: NotebookNode, submitted: NotebookNode) -> NotebookNode:
    """The given cells as they were released, with the student's answers and added cells.

    Only text is taken from the submission: no output, no metadata, and no order of given cells.
    """
    notebook = deepcopy(released)
    given = {grade_id(cell): cell for cell in notebook.cells if grade_id(cell)}
    # Some editors drop a cell's metadata, and keep its id.
    by_cell_id = {cell.id: name for name, cell in given.items() if "id" in cell}
    sources: dict[str, str] = {}
    added: dict[str, list[NotebookNode]] = {name: [] for name in ["", *given]}
    above = ""
    for cell in submitted.cells:
        tag = cell.metadata.get("nbgrader")
        name = str(tag.get("grade_id")) if isinstance(tag, dict) else by_cell_id.get(cell.get("id"))
        if name in given and name not in sources:
            sources[name], above = cell.source, name
        else:
            new: Any = new_code_cell if cell.cell_type == "code" else new_markdown_cell
            added[above].append(new(cell.source))

    notebook.cells = added[""]
    for name, cell in given.items():
        if cell.metadata.nbgrader.solution:
            cell.source = sources.get(name, "")
        notebook.cells += [cell, *added[name]]
    return notebook
