"""Limits on time and memory, with and without fork, and what is left when a run is stopped."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from grading.classroom import RIGHT, filled, write_course, write_files
from suite import sampled

from quatlesson.cli import main
from quatlesson.teach.grading.intake.submission import Submission, own_cells
from quatlesson.teach.grading.marks import status_of
from quatlesson.teach.grading.running import launcher, process
from quatlesson.teach.grading.running.runner import Limits, Runner

SIGNALS = ["SIGINT", "SIGTERM", "SIGKILL"][: 2 + launcher.CAN_FORK]
TOO_LONG = "ran past the time limit of 2 s"
DOZES = "import time\nwhile True:\n    print(sum(range(200_000)))\n    time.sleep(0.1)"
AWAITS = "import asyncio\nawait asyncio.sleep(600)"
# Shared memory escapes the system's own cap, so only the grader's watch is left, as on Windows.
HOARDS = (
    "import mmap, time\nhoard = mmap.mmap(-1, 2**29)\nnp.frombuffer(hoard)[:] = 1\ntime.sleep(99)"
)


def standings(runner, answers):
    def read(key):
        notebook = filled(runner.homework, both_answer=answers[key])
        return Submission(own_cells(notebook, runner.homework))

    found = {key: each.marks.values() for key, each in runner.mark_each(answers, read, 2)}
    return {key: (sum(m.score for m in marks), status_of(marks)) for key, marks in found.items()}


@pytest.mark.parametrize(
    "can_fork", sampled(sorted({launcher.CAN_FORK, False}), [launcher.CAN_FORK])
)
def test_the_other_problems_count_with_and_without_fork(homework, monkeypatch, can_fork):
    monkeypatch.setattr(launcher, "CAN_FORK", can_fork)
    monkeypatch.setattr(process, "CLOCK_FACTOR", 10**6)  # sleep must count without that cap
    answers = {
        "right": RIGHT["both"],
        "dozes": DOZES,
        "awaits": AWAITS,
        "dies": "import os\nos._exit(0)",
    }
    with Runner(homework, Limits(2)) as runner:
        found = standings(runner, answers)
    assert found == {
        "right": (7, "graded"),
        "dozes": (5, f"needs review: both {TOO_LONG}"),
        "awaits": (5, f"needs review: both {TOO_LONG}"),
        "dies": (5, "needs review: both killed the kernel"),
    }
    assert not [each for each in psutil.Process().children() if launcher.PROGRAM in each.cmdline()]


def test_memory_and_the_clock_are_watched_without_help_from_the_system(homework, monkeypatch):
    with Runner(homework, Limits(memory=400 * 2**20)) as runner:
        assert standings(runner, {"a": HOARDS})["a"] == (5, "needs review: both ran out of memory")
        runner.limits = Limits(2)
        monkeypatch.setattr(process, "CLOCK_FACTOR", 1.5)
        monkeypatch.setattr(process.Process, "_usage", lambda _: (0, 0, True))  # it gets no core
        assert standings(runner, {"a": DOZES})["a"] == (5, f"needs review: both {TOO_LONG}")


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.skipif(os.name != "posix", reason="sends signals")
@pytest.mark.parametrize("name", sampled(SIGNALS, ["SIGINT"]))
def test_a_stopped_run_leaves_no_process_and_the_next_carries_on(
    homework, tmp_path, monkeypatch, capsys, name
):
    monkeypatch.chdir(tmp_path)
    write_course(tmp_path)
    flag, scratch = tmp_path / "running", tmp_path / "scratch"
    scratch.mkdir()
    waits = f"import os, time\nif not os.path.exists({str(flag)!r}):\n"
    waits += f"    open({str(flag)!r}, 'w').close()\n    time.sleep(600)"
    write_files(Path("in"), {"a.pdf": "", "b.ipynb": filled(homework, both_answer=waits)})
    command = ["grade", "hw90", "in", "--out", "out", "--jobs", "1", "--no-isolation"]
    with subprocess.Popen(
        [sys.executable, "-m", "quatlesson", *command],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=os.environ | {"TMPDIR": str(scratch)},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as grader:
        assert any(line.startswith(b"[1/2]") for line in grader.stdout)
        while not flag.exists():
            assert grader.poll() is None
            time.sleep(0.1)
        started = psutil.Process(grader.pid).children(recursive=True)
        grader.send_signal(signal.Signals[name])
        complaint = grader.communicate(timeout=120)[1].decode()
    deadline = time.monotonic() + 30
    while any(map(is_alive, started)) and time.monotonic() < deadline:
        time.sleep(0.1)
    assert started and not any(map(is_alive, started))
    if name != "SIGKILL":
        assert (grader.returncode, complaint.split()[0]) == (130, "Stopped.")
        assert not list(scratch.iterdir())
    if name == "SIGINT":
        assert main(command) == 0
        assert "1 to grade, 1 unchanged" in capsys.readouterr().out
