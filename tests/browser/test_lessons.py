"""Every notebook, run from top to bottom in real JupyterLab."""

import pytest
from playwright.sync_api import expect

from tests.test_notebooks import NOTEBOOKS, cells


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_opens_with_pictures_and_runs_to_live_widgets(tab, path):
    stored = [out.get("data", {}) for cell in cells(path, "code") for out in cell.outputs]
    pictures, images = sum("image/png" in data for data in stored), ".jp-RenderedImage img"
    tab.open(path)
    expect(tab.page.locator(images)).to_have_count(pictures)
    tab.run_all()
    expect(tab.page.locator(f"{images}, .sms-root .sms")).to_have_count(pictures)
    assert tab.widgets.count() > 0


def test_the_sliders_of_the_experiment(tab, axe):
    widget = tab.run("sms.Experiment(n=5, p=0.5, trials=10)")
    widget.get_by_role("slider", name="p", exact=True).fill("0")
    expect(widget).to_contain_text("Guess: 0.0 pairs")
    widget.get_by_role("slider", name="p", exact=True).press("End")
    widget.get_by_role("slider", name="n", exact=True).press("ArrowRight")
    widget.get_by_role("slider", name="trials").press("ArrowRight")
    expect(widget.locator(".sms-sentence")).to_have_text(
        "11 trials, with 6 a side and 6 unknown contractors."
    )
    assert axe() == []


def test_no_slider_move_is_lost_or_overtaken_while_the_kernel_is_busy(tab):
    move = """(root, moves) => moves.forEach(([name, value]) => {
        const control = root.querySelector(`[aria-label="${name}"]`)
            ?? [...root.querySelectorAll("button")].find((button) => button.textContent === name);
        if (value === null) return control.click();
        control.value = value;
        control.dispatchEvent(new Event("input", { bubbles: true }));
    })"""
    stepper = tab.run("sms.Experiment(n=5, p=0.5, trials=10)", "sms.Stepper()")
    experiment = tab.widgets.first
    experiment.evaluate(move, [["n", 2], ["p", 10], ["trials", 3], ["n", 3]])
    expect(experiment).to_contain_text("4 trials, with 4 a side and 4 unknown")
    stepper.evaluate(move, [["Step", 1], ["Step", 4], ["Next", None]])
    tab.settle()
    expect(stepper).to_contain_text("step 5 of")
