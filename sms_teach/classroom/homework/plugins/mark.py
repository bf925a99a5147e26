"""The step of ``nbgrader autograde`` that takes the place of running the notebook."""

from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbgrader.preprocessors import Execute, NbGraderPreprocessor
from traitlets import Float, Integer

from sms_teach.classroom.homework.marking import mark
from sms_teach.classroom.homework.plugins.restore import our_record
from sms_teach.classroom.homework.record import read_record


class MarkAnswers(NbGraderPreprocessor):  # type: ignore[misc]
    seconds = Float(30, min=1, help="The longest that one cell may run.").tag(config=True)
    megabytes = Integer(2000, min=200, help="The most memory for a notebook.").tag(config=True)

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        if path := our_record(self.config, resources):
            student, files = resources["nbgrader"]["student"], Path(resources["metadata"]["path"])
            mark(nb, read_record(path), student, files, self.seconds, self.megabytes)
        else:
            nb, resources = Execute(parent=self)(nb, resources)
        return nb, resources
