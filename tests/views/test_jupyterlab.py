"""The daily loop in real JupyterLab: open, run, save, stop the server, and come back."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect
from real_lab import PATIENCE
from views.examples import ROOT, drag, look, numbers

from quatlesson.course.rerun import rerun
from quatlesson.course.widgets import WIDGET_VIEW
from quatlesson.views import embed

LESSON, WAIT = "notebooks/05_dcm.ipynb", {"timeout": PATIENCE * 1000}
CELLS = [
    """import matplotlib.pyplot as plt
from ipywidgets import interact
from quatlesson.views import Aircraft, Slider, Turn, View, show_plot, slider_plot
yaw, pitch, roll = (Slider(name, -180, 180, 20) for name in ("yaw", "pitch", "roll"))
View(Aircraft(Turn("z", yaw) * Turn("y", pitch) * Turn("x", roll)), alt="A jet.")""",
    'slider_plot(lambda h: plt.plot([0, h, 1]), Slider("height", 0, 3, 2, step=1), alt="A peak.")',
    'plt.plot([0, 1])\nshow_plot("A ramp.")',
    '@interact(n=(1, 9))\ndef square(n=3):\n    print(f"The square is {n * n}.")',
    """import quatlesson.views.plots
quatlesson.views.plots.MOST_FRAMES = 3, 3
slider_plot(lambda a: (plt.plot([0, a]), print(f"Drew {a:g}.")), yaw, alt="Few stops.")""",
]


def write(lab, name, notebook):
    lab.folder.mkdir(exist_ok=True)
    nbformat.write(notebook, lab.folder / name)
    return lab.folder / name


def assert_alive(page):
    """The aircraft turns by mouse and keys, the plot follows its slider, and nothing is amiss."""
    view, plot = (page.get_by_role("group", name=name, exact=True) for name in ("3D view", "Plot"))
    canvas = view.locator("canvas")
    canvas.wait_for()
    seen = [numbers(view, "q")]
    for move in (lambda: drag(canvas, (30, 10)), lambda: page.keyboard.press("ArrowUp")):
        move()
        look(view)
        seen.append(numbers(view, "q"))
    page.keyboard.press("x")  # JupyterLab's key for cutting a cell
    look(view)
    assert len({tuple(q) for q in [*seen, numbers(view, "q")]}) == 4
    expect(canvas).to_be_focused()

    plot = plot.filter(has=page.get_by_role("slider", name="height"))
    plot.scroll_into_view_if_needed()
    expect(plot.locator("canvas")).not_to_have_attribute("aria-busy", "true", **WAIT)
    before = look(plot)
    plot.get_by_role("slider").press("ArrowLeft")
    assert look(plot) != before
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0


def assert_follows_the_dark_theme(lab, page):
    lab.command(page, "apputils:change-theme", theme="JupyterLab Dark")
    expect(page.locator(".ql-view[data-theme=dark]")).to_have_count(4, **WAIT)
    expect(page.get_by_alt_text("A ramp.")).not_to_have_css("filter", "none")


def test_pictures_are_live_before_and_after_a_run(lab):
    mine = write(lab, "mine.ipynb", new_notebook(cells=[*map(new_code_cell, CELLS)]))
    rerun(mine)
    lab.start()
    page = lab.open(LESSON)
    cells = nbformat.read(ROOT / LESSON, 4).cells
    scenes = sum(embed.MIME in out.get("data", {}) for c in cells for out in c.get("outputs", []))
    assert scenes > 0
    expect(page.get_by_role("group", name="3D view")).to_have_count(scenes, **WAIT)

    lab.switch(page, mine.name)
    assert_alive(page)
    expect(page.get_by_text("The square is 9.")).to_be_visible()
    expect(page.get_by_text("Run this cell to show its controls")).to_be_visible()
    lab.run_all(page)
    for k in range(2):
        page.locator(".noUi-handle").nth(k).press("ArrowRight")
    expect(page.get_by_text("Drew 21.")).to_be_visible(**WAIT)
    expect(page.get_by_text("The square is 16.")).to_be_visible(**WAIT)
    assert_alive(page)
    page.keyboard.press("Shift+Enter")  # JupyterLab's other keys still work from a slider
    expect(page.locator(".jp-InputPrompt").nth(1)).to_have_text("[6]:", **WAIT)
    assert_follows_the_dark_theme(lab, page)


@pytest.mark.exhaustive
def test_pictures_are_live_after_a_restart(lab):
    mine = write(lab, "mine.ipynb", new_notebook(cells=[*map(new_code_cell, CELLS)]))
    rerun(mine)
    lab.start()
    page = lab.open(mine.name)
    lab.run_all(page)
    expect(page.get_by_text("Drew 20.").last).to_be_visible(**WAIT)
    expect(page.locator(".noUi-handle")).to_have_count(2, **WAIT)
    lab.save(page)
    lab.stop()

    # Version 0.1.0 saved a widget with each picture.
    saved = nbformat.read(mine, 4)
    assert b"quatlessonView" not in mine.read_bytes(), "the outputs need no copy of the script"
    assert all(WIDGET_VIEW in cell.outputs[-1].data for cell in saved.cells[3:5])
    old = new_notebook(cells=saved.cells[:2], metadata=saved.metadata)
    for output in (cell.outputs[0] for cell in old.cells):
        output.data[WIDGET_VIEW] = {"version_major": 2, "version_minor": 0, "model_id": "gone"}
        output.data.pop(embed.PLOT_MIME, None)
    old = write(lab, "old.ipynb", old)
    before = old.read_bytes()

    lab.start()
    page = lab.open(mine.name)
    assert_alive(page)
    expect(page.get_by_text("Run this cell to show its controls")).to_be_visible()
    expect(page.get_by_role("slider", name="yaw")).to_have_count(2, **WAIT)
    assert_follows_the_dark_theme(lab, page)

    lab.switch(page, old.name)
    expect(page.locator(".ql-view canvas")).to_have_count(1, **WAIT)
    expect(page.locator(".jp-RenderedImage img")).to_have_count(1, **WAIT)
    assert page.locator(".jupyter-widgets").count() == 0
    assert old.read_bytes() == before
