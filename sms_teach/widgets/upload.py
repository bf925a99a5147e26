"""``Upload``: from survey files to a downloaded result, with no code."""

import os
from concurrent.futures import wait
from functools import partial
from threading import Event
from typing import Any

from sms_teach.algorithms.allocation.late_changes import LateChanges
from sms_teach.draw.canvas.scene import Scene, above, caption
from sms_teach.explain.naming import called
from sms_teach.explain.person import why
from sms_teach.explain.results import Result
from sms_teach.formats.log import Offer
from sms_teach.formats.sides import check_labels
from sms_teach.formats.sources import File, load
from sms_teach.model.errors import InputError
from sms_teach.model.instance import SIDES, Instance, SideName, check_instance
from sms_teach.model.markup import html_table
from sms_teach.reports.export import RESULT_WRITERS
from sms_teach.reports.sheets import matching_rows
from sms_teach.reports.summary import Summary, overview_html, risks_html
from sms_teach.widgets.controls import button, note, number, pane, row, select, timer
from sms_teach.widgets.lab.optimum import TIME_LIMIT, BackgroundSolve, solve_in_time
from sms_teach.widgets.panel import Panel, stylesheet
from sms_teach.widgets.traits import trait
from sms_teach.widgets.upload_state import Intake
from sms_teach.widgets.upload_view import files_step, reading_step, step

DOWNLOADS = {".html": "Report", ".xlsx": "Excel", ".csv": "CSV", ".json": "JSON"}
VIEWS = ("Summary", "Who got what", "Pairs at risk", "Why did I get this?")
WAYS = {
    "": "The thesis: fewest pairs, even if fewer are placed",
    "fewest_pairs": "Fewest pairs: place the most, then fewest pairs",
    "greedy": "Greedy: place the most, then most 1st choices",
    "generous": "Generous: place the most, then fewest low choices",
    "lottery": "Lottery: nobody can gain by lying",
}
PATIENCE = 0.5  # Seconds. A solve that takes longer goes on in the background.


def _match(instance: Instance, rule: Any, seed: int, cancel: Event) -> Result:
    if not rule:
        return solve_in_time(instance, cancel)
    from sms_teach.algorithms.allocation.api import allocate_until

    changes = LateChanges.of(instance, None, None, None)
    return allocate_until(cancel, instance, rule, seed, changes, TIME_LIMIT)


class Upload(Panel):
    """Choose one survey a side, see how they were read, mend them, pick a rule, and download.

    It starts empty, or with what ``read_sides`` takes for each side. The traits ``instance`` and
    ``solution`` hold what is on screen, or None. Setting ``instance`` takes the place of the files.

    >>> import sms_teach as sms
    >>> Upload(*sms.examples.invented_surveys()).instance
    <Instance: 10 students, 10 projects>
    """

    _css = stylesheet("upload.css")

    def __init__(
        self,
        tasks: Any = None,
        contractors: Any = None,
        *,
        labels: tuple[str, str] = ("students", "projects"),
        **options: Any,
    ) -> None:
        sources = {
            side: load(source) if isinstance(source, str | os.PathLike) else source
            for side, source in zip(SIDES, (tasks, contractors), strict=True)
            if source is not None
        }
        self._intake = Intake(sources, check_labels(labels))
        self._job: BackgroundSolve[Result] | None = None
        self._summary: Summary | None = None
        self._view, self._person = VIEWS[0], 0
        self._rule, self._seed = "", 0
        super().__init__(**options)

    @trait
    def instance(self) -> Instance | None:
        return self._intake.instance

    def _set_instance(self, instance: Instance | None) -> None:
        if instance is not None:
            check_instance(instance)
        self.do_back()
        self._intake = Intake({}, instance.labels if instance else self._intake.labels)
        self._intake.instance = instance

    @trait
    def solution(self) -> Result | None:
        return self._summary.solution if self._summary else None

    def do_file(self, side: SideName, file: File) -> None:
        self._intake.put(side, file)
        self._read_again()

    def do_remove(self, side: SideName) -> None:
        self._intake.put(side, None)
        self._read_again()

    def do_label(self, side: SideName, text: str) -> None:
        labels = dict(zip(SIDES, self._intake.labels, strict=True)) | {side: text.strip() or side}
        self._intake.labels = check_labels(list(labels.values()))
        self._read_again()

    def do_mend(self, option: str, value: str, meant: str, side: SideName | None) -> None:
        self._intake.accept(Offer(option, value, meant, side))
        self._read_again()

    def do_undo(self, at: int) -> None:
        del self._intake.mends[at : at + 1]
        self._read_again()

    def _read_again(self) -> None:
        self.do_back()
        self._intake.read()

    def do_back(self) -> None:
        self.do_stop()
        self._job = self._summary = None

    def do_rule(self, rule: str) -> None:
        self.do_back()
        self._rule = rule

    def do_seed(self, typed: str) -> None:
        if not typed.strip().isdecimal():
            raise InputError("The seed must be a whole number, 0 or more.")
        self.do_back()
        self._seed = int(typed)

    def do_solve(self) -> None:
        if self.instance is not None and self._job is None:
            self._job = BackgroundSolve(partial(_match, self.instance, self._rule, self._seed))
            self._job.start()
            wait([self._job.outcome], PATIENCE)
            self.do_poll()

    def do_stop(self) -> None:
        if self._job:
            self._job.cancel()

    def do_poll(self) -> None:
        if self._job and self._job.outcome.done():
            outcome, self._job = self._job.outcome, None
            self._summary, self._view, self._person = Summary(outcome.result()), VIEWS[0], 0

    def do_view(self, view: str) -> None:
        self._view = view

    def do_person(self, value: str) -> None:
        self._person = int(value)

    def do_download(self, ending: str) -> File | None:
        summary = self._summary
        return File(f"matching{ending}", RESULT_WRITERS[ending](summary)) if summary else None

    def close(self) -> None:
        if hasattr(self, "_job"):  # Not so if the arguments were refused.
            self.do_stop()
        super().close()

    def render(self) -> str:
        body = files_step(self._intake)
        if self._summary:
            body += self._result(self._summary)
        elif self._intake.sources or self.instance:
            body += reading_step(self._intake, self._solve_control())
        return f'<div class="sms-upload">{body}</div>'

    def _solve_control(self) -> str:
        if self._job is None:
            seed = number("seed", self._seed, 0, 10**9, "seed") if self._rule else ""
            return (
                select("Rule", WAYS, self._rule, "rule")
                + seed
                + button("Solve", "solve", style="sms-main", key="home")
            )
        waiting = note(f"Solving, for at most {TIME_LIMIT} seconds.") + timer(300, ("poll",))
        return button("Stop and show the best so far", "stop", key="home") + waiting

    def _result(self, summary: Summary) -> str:
        views = [
            button(view, "view", view, pressed=view == self._view, key="" if i else "home")
            for i, view in enumerate(VIEWS)
        ]
        back = button("Back to step 2", "back", style="sms-push", key="back")
        downloads = [button(text, "download", ending) for ending, text in DOWNLOADS.items()]
        shown = pane(self._shown(summary), self._view, "sms-result")
        return step("3. The result", row(*views, back), shown) + step(
            "4. Download", row(*downloads)
        )

    def _shown(self, summary: Summary) -> str:
        if self._view == VIEWS[0]:
            return overview_html(summary)
        if self._view == VIEWS[1]:
            header, *rows = matching_rows(summary)
            return html_table(list(map(str, header)), rows, len(rows))
        if self._view == VIEWS[2]:
            return risks_html(summary)
        instance = summary.solution.instance
        people = [(side, agent) for side in SIDES for agent in range(len(instance.side(side)))]
        names = {str(i): called(instance, *person) for i, person in enumerate(people)}
        side, agent = people[self._person]
        story = why(summary.solution, instance.side(side).names[agent], side)
        return select("Whose result", names, str(self._person), "person") + story._repr_html_()

    def still(self) -> Scene:
        steps = "Choose survey files, check how they were read, solve, and download the result."
        return above([caption("Upload", bold=True), caption(f"{steps} Run the cell to use it.")])
