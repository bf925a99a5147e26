"""Stable matching when some preferences are unknown, after Ryota Sakai's 2010 thesis.

The names below are the public interface. Each loads on first use, so that importing the package
loads no plotting, widget, table or solver library.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "BudgetExceeded": "model.errors",
    "InputError": "model.errors",
    "InputNotice": "model.errors",
    "Instance": "model.instance",
    "Matching": "model.matching",
    "Tie": "model.lists",
    "blocking_pairs": "model.pairs",
    "expected_blocking_pairs": "model.pairs",
    "instability": "model.pairs",
    "stability_probability": "algorithms.probability.exact",
    "estimate_stability": "algorithms.probability.estimate",
    "profitable_lies": "algorithms.lies.paying",
    "best_questions": "algorithms.questions.ranking",
    "best_inspections": "algorithms.questions.ranking",
    "gale_shapley": "algorithms.proposals",
    "search": "algorithms.search.tree",
    "solve": "algorithms.solver.api",
    "weakly_stable_matchings": "algorithms.stable.enumeration",
    "completions": "model.completions",
    "count_completions": "model.completions",
    "random_completion": "model.completions",
    "draw_candidates": "draw.diagrams.candidates",
    "draw_lattice": "draw.diagrams.lattice",
    "draw_completions": "draw.diagrams.completions",
    "draw_worlds": "draw.diagrams.worlds",
    "draw_matching": "draw.diagrams.matching",
    "draw_tree": "draw.diagrams.tree",
    "exercise": "exercises.exercise",
    "save_sheet": "classroom.sheets",
    "save_slides": "classroom.slides",
    "save_site": "classroom.site",
    "Editor": "widgets.lab.widgets",
    "Stepper": "widgets.lab.widgets",
    "BranchTree": "widgets.lab.widgets",
    "Candidates": "widgets.lab.widgets",
    "Experiment": "widgets.experiment",
    "Lab": "widgets.lab.widgets",
    "PossibleWorlds": "widgets.worlds",
    "Pairing": "widgets.pairing",
    "Lying": "widgets.lying",
    "QuestionGame": "widgets.game",
    "Upload": "widgets.upload",
    "parse": "formats.text.reader",
    "read": "formats.files",
    "read_sides": "formats.sides",
    "why": "explain.person",
    "summarise": "reports.summary",
    "export": "reports.export",
    "pseudonymise": "reports.pseudonyms",
    "random_instance": "examples.generate",
    "run_experiment": "experiments.runs",
}
_MODULES = ["examples", "experiments"]

__all__ = [*_HOMES, *_MODULES]


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return import_module(f"{__name__}.{name}")
    if name in _HOMES:
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
