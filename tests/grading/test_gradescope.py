"""The autograder zip, run in a local folder of Gradescope's shape."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from grading.classroom import RIGHT, SECRETS, filled, write_course, write_files

from quatlesson.cli import main
from quatlesson.teach.authoring.gradescope import HELD, run_autograder
from quatlesson.teach.grading.running.runner import Limits, Runner
from quatlesson.teach.homework import find_homework

HOLD = "after_published"
needs_bash = pytest.mark.skipif(os.name != "posix", reason="Gradescope's scripts need bash")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The zip for an instructor's own set, and that set."""
    course = tmp_path_factory.mktemp("course")
    homework = find_homework("hw90", write_course(course, written=True))
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(course)
        assert main(["gradescope", "hw90", "--out", "autograder.zip"]) == 0
        patch.setattr(Runner, "try_master", lambda _: None)  # it has just been tried
        assert main(["gradescope", "hw90", "--out", "held.zip", "--visibility", HOLD]) == 0
    shutil.rmtree(course / "exercises")
    return course / "autograder.zip", homework


@pytest.fixture
def root(built, tmp_path):
    root = tmp_path / "auto grader"
    shutil.unpack_archive(built[0], root / "source")
    shutil.copy(root / "source/run_autograder", root)
    return root


def results_of(root, **environment):
    subprocess.run(["bash", "run_autograder"], cwd=root, env=os.environ | environment, check=False)
    return json.loads((root / "results/results.json").read_text(encoding="utf-8"))


def test_it_reports_by_the_specification(built, root):
    assert " visible " in (root / "run_autograder").read_text(encoding="utf-8")
    answers = {
        "both_answer": "product = ql.multiply(r, p)",
        "triple_answer": "triple = lambda x: 3",
    }
    write_files(root / "submission", {"hw90 (1).ipynb": filled(built[1], **answers)})
    results = run_autograder(root, "hw90", Limits())
    scores = [(t["name"], t["score"], t["max_score"], t["visibility"]) for t in results["tests"]]
    expected = [("undo", 1, 1), ("both", 0, 2), ("triple", 0, 4)]
    assert scores == [(*each, "visible") for each in expected]
    assert "product in reverse order" in results["tests"][1]["output"]
    assert results["tests"][2]["output"].startswith("A hidden test failed")
    assert results["output"] == "graded\nProblem: why will be graded by hand."
    assert not [secret for secret in SECRETS if secret in json.dumps(results)]


@needs_bash
def test_from_the_bundled_wheel_held_results_show_nothing_of_the_scores_at_once(built, root):
    shutil.unpack_archive(built[0].with_name("held.zip"), root / "source")
    shutil.copy(root / "source/run_autograder", root)
    (wheel,) = root.glob("source/quatlesson-*-py3-none-any.whl")
    shutil.unpack_archive(wheel, root / "site", "zip")
    answers = {
        "both_answer": f"assert 'site' in ql.__file__\n{RIGHT['both']}",
        "triple_answer": "def triple(x):\n    import os\n    os._exit(1)",
    }
    write_files(root / "submission", {"hw90.ipynb": filled(built[1], **answers)})
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    results = results_of(root, PATH=path, PYTHONPATH=str(root / "site"))
    assert [test["score"] for test in results["tests"]] == [1, 2, 0]
    assert [test["visibility"] for test in results["tests"]] == [HOLD] * 3
    assert results["extra_data"]["status"].startswith("needs review")
    assert results["output"] == f"{HELD}\nProblem: why will be graded by hand."
    assert "score" not in results and results["stdout_visibility"] == "hidden"


@pytest.mark.parametrize("visibility", ["visible", HOLD])
def test_a_pdf_is_not_a_plain_zero(root, visibility):
    write_files(root / "submission", {"hw90.pdf": "%PDF"})
    results = run_autograder(root, "hw90", Limits(), visibility)
    assert results["output"].startswith("needs review: no notebook (hw90.pdf)")


@needs_bash
def test_a_failure_of_the_grader_is_not_a_plain_zero(root):
    write_files(root, {"source/venv/bin/python": "#!/bin/sh\nexit 1\n"})
    (root / "source/venv/bin/python").chmod(0o755)
    assert results_of(root)["output"].startswith("needs review: the grader failed")


def test_the_scripts_are_executable_and_at_the_root(built):
    with zipfile.ZipFile(built[0]) as archive:
        for name in ("setup.sh", "run_autograder"):
            assert archive.getinfo(name).external_attr >> 16 == 0o100755
            assert b"\r" not in archive.read(name) and b"{{" not in archive.read(name)


def test_another_file_is_not_overwritten(tmp_path, capsys):
    write_files(tmp_path, {"mine.zip": "mine"})
    assert main(["gradescope", "hw01", "--out", str(tmp_path / "mine.zip")]) == 1
    assert "exists" in capsys.readouterr().err
    assert (tmp_path / "mine.zip").read_bytes() == b"mine"
