"""The first step of ``nbgrader autograde``: undo what was done to the given cells."""

from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbgrader.coursedir import CourseDirectory
from nbgrader.preprocessors import NbGraderPreprocessor

from sms_teach.classroom.homework.record import record_path
from sms_teach.classroom.homework.restoring import restored
from sms_teach.model.errors import InputError


def our_record(config: Any, resources: Any) -> Path | None:
    """The record's path, if the notebook that nbgrader is working on is a homework of ours."""
    name = resources["nbgrader"]["assignment"]
    path = record_path(Path(CourseDirectory(config=config).root), name)
    return path if resources["nbgrader"]["notebook"] == name and path.exists() else None


class RestoreCells(NbGraderPreprocessor):  # type: ignore[misc]
    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        if not our_record(self.config, resources):
            return nb, resources
        course, name = CourseDirectory(config=self.config), resources["nbgrader"]["assignment"]
        released = Path(course.format_path(course.release_directory, ".", name), f"{name}.ipynb")
        if not released.exists():
            raise InputError(f"{released} is missing. Run: nbgrader generate_assignment {name} -f")
        return restored(nbformat.read(released, 4), nb), resources
