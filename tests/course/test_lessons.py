"""What every saved lesson must hold, beyond running under nbval."""

import base64
import json
import math
import os
import re
import zlib

import nbformat
import pytest
from nbformat.v4 import new_code_cell

from quatlesson.course.paths import lessons, shipped_root
from quatlesson.course.widgets import WIDGET_VIEW
from quatlesson.views import embed

LESSONS = lessons()
each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def prose(notebook):
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


def test_they_are_numbered_from_0_to_20():
    assert [int(path.name[:2]) for path in LESSONS] == list(range(21))


@each_lesson
def test_was_run_top_to_bottom_and_saved_clean(path):
    notebook = nbformat.read(path, 4)
    if "version" in notebook.metadata.language_info and not os.environ.get("CI"):
        pytest.skip("saved from JupyterLab: run `quatlesson rerun` on it before you commit it")
    counts = [cell.execution_count for cell in notebook.cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1))
    assert "widgets" not in notebook.metadata
    for output in outputs(notebook):
        assert output.output_type != "error"
        assert output.get("name") != "stderr"
        assert WIDGET_VIEW not in output.get("data", {})
    assert not re.search("nbval.(ignore|skip)", path.read_text(encoding="utf-8"), re.IGNORECASE)


@each_lesson
def test_has_three_described_pictures_and_something_to_drag(path):
    shown = outputs(nbformat.read(path, 4))
    pictures = [output for output in shown if "image/png" in output.get("data", {})]
    assert len(pictures) >= 3
    assert all(picture.metadata["image/png"]["alt"] for picture in pictures)
    assert any(embed.scene(picture.data, picture.metadata) for picture in pictures)
    assert not any("text/html" in picture.data for picture in pictures), "it holds the script"


@each_lesson
def test_each_plot_with_sliders_was_saved_with_all_its_frames(path):
    for output in outputs(nbformat.read(path, 4)):
        if sliders := output.get("data", {}).get(embed.PLOT_MIME, {}).get("sliders"):
            film = zlib.decompress(base64.b64decode(output.metadata[embed.PLOT_MIME]["film"]))
            frames = json.loads(film)["frames"]
            assert len(frames) == math.prod(len(slider["stops"]) for slider in sliders)
            assert [frame for frame in frames if "problem" in frame] == []


@each_lesson
def test_links_lead_somewhere_and_one_to_the_next_lesson(path):
    links = re.findall(r"\]\((?!https?:)([^)#]+)", prose(nbformat.read(path, 4)))
    assert [link for link in links if not (path.parent / link).exists()] == []
    assert path == LESSONS[-1] or LESSONS[LESSONS.index(path) + 1].name in links


def test_a_wrong_sign_in_a_derivation_fails_the_run(tmp_path, monkeypatch, capsys):
    notebook = nbformat.read(shipped_root() / "notebooks" / "03_product_matrices.ipynb", 4)
    (step,) = [cell for cell in notebook.cells if "def L(p):" in cell.source]
    wrong = step.source.replace("return column(p * other)", "return -column(p * other)")
    step.source, _, claim = wrong.partition("prove(")
    del step.outputs[-1]
    notebook.cells[notebook.cells.index(step) + 1 :] = [new_code_cell(f"prove({claim}")]
    nbformat.write(notebook, tmp_path / "wrong.ipynb")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("QUATLESSON_TRY_SLIDERS", "1")
    assert pytest.main(["--nbval", "--nbval-current-env", "wrong.ipynb"]) == 1
    report = capsys.readouterr().out
    assert "Cell outputs differ" in report  # the typeset step has changed
    assert "false: in the w part" in report  # and saving it again would not help
