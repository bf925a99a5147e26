"""The experiments of the thesis's §5, and harder ones. Each name loads on first use."""

from importlib import import_module
from typing import Any

_HOMES = {
    "run_experiment": "experiments.runs",
    "naive_matching": "experiments.trials",
    "summarise": "experiments.summary",
    "thesis_table": "experiments.thesis",
    "compare_with_thesis": "experiments.thesis",
    "dip_evidence": "experiments.thesis",
    "measure_search": "experiments.growth",
    "correlated_instance": "experiments.instances",
    "grouped_instance": "experiments.instances",
    "textbook_model": "algorithms.solver.textbook",
    "run_question_experiment": "experiments.questions",
    "draw_question_experiment": "draw.charts.questions",
    "draw_figure_8": "draw.charts.experiments",
    "draw_figure_9": "draw.charts.experiments",
}

__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(f"sms_teach.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
