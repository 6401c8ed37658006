"""Find the definitions in `exercises/checks/`. Only the files that are needed are run."""

import difflib
import os
import re
import traceback
from dataclasses import replace
from functools import cache
from pathlib import Path

from quatlesson.checking.errors import UnknownExercise
from quatlesson.checking.exercise import Exercise, Source
from quatlesson.course.own_sets import defined_ids, is_namesake, is_own_set
from quatlesson.course.paths import shipped_root

SHARED_FILE = "core_functions"  # its exercises belong to several lessons
COURSE_FILE = re.compile(rf"(lesson|hw)\d\d|{SHARED_FILE}")  # how the course names its own
# Grading loads a set's exercises into this before it puts their files out of reach.
PRELOADED: dict[str, tuple[Exercise, Path]] = {}


def definition_files() -> list[Path]:
    """The files of the nearest `exercises/checks`, and the shipped ones of other names."""
    if override := os.environ.get("QUATLESSON_CHECKS"):
        return files_in(Path(override))
    return files_in(*dict.fromkeys([_nearest_checks(), _shipped_checks()]))


def files_in(*folders: Path) -> list[Path]:
    """An instructor's own files come first, since of two that define one id, the first counts."""
    files: dict[str, Path] = {}
    for folder in folders:
        for path in sorted(folder.glob("[!._]*.py")):
            files.setdefault(path.name, path)
    return sorted(files.values(), key=_precedence)


def _nearest_checks() -> Path:
    here = Path.cwd()
    nearby = (folder / "exercises" / "checks" for folder in (here, *here.parents))
    return next(filter(os.path.isdir, nearby), _shipped_checks())


@cache
def _shipped_checks() -> Path:
    return shipped_root() / "exercises" / "checks"


def _precedence(path: Path) -> int:
    """0 for an instructor's own file, 1 for one of the course's that was edited, else 2."""
    original = _shipped_checks() / path.name
    if not (COURSE_FILE.fullmatch(path.stem) and (path == original or original.is_file())):
        return 0
    if path == original or path.read_bytes() == original.read_bytes():
        return 2
    return 0 if is_namesake(path, shipped_root()) else 1


def may_define(name: str, files: list[Path]) -> list[Path]:
    """The first file that spells out this id, after any own file that computes its ids."""
    found: list[Path] = []
    for path in files:
        ids = defined_ids(path)
        if name in ids:
            return [*found, path]
        if path.read_bytes().count(b"Exercise(") > len(ids) and not _precedence(path):
            found.append(path)
    return found


def load(path: Path) -> list[Exercise]:
    """The `EXERCISES` of one file. It is run again only if it was edited."""
    return _run(path, path.read_bytes())


def find(name: str) -> tuple[Exercise, Path]:
    """The exercise with this id, and its file."""
    if name in PRELOADED:
        return PRELOADED[name]
    files = definition_files()
    likely = may_define(name, files)
    known, broken = [], []
    for path in likely + [path for path in files if path not in likely]:
        try:
            exercises = load(path)
        except UnknownExercise as error:
            if name in defined_ids(path):
                raise
            broken.append(str(error))
            continue
        for exercise in exercises:
            if exercise.id == name:
                return exercise, path
        known += [exercise.id for exercise in exercises]
    lines = [f"There is no exercise {name!r}."]
    if near := difflib.get_close_matches(name, known):
        lines.append(f"Did you mean {' or '.join(map(repr, near))}?")
    else:
        lines.append("Its definition should be in the course's exercises/checks folder.")
    raise UnknownExercise("\n".join(lines + broken))


def notebook_of(exercise: Exercise, path: Path) -> str:
    """The notebook that sets the exercise, such as `lesson04` or `hw02`."""
    return f"lesson{exercise.lesson:02}" if path.stem == SHARED_FILE else path.stem


def exercises_of(notebook: str) -> list[Exercise]:
    """All the exercises that one notebook sets."""
    stems = (SHARED_FILE, notebook) if notebook.startswith("lesson") else (notebook,)
    files = [path for path in definition_files() if path.stem in stems]
    if is_own_set(notebook, _nearest_checks().parent, shipped_root()):
        files = [path for path in files if is_namesake(path, shipped_root())]
    found = []
    for path in files:
        try:
            found += [each for each in load(path) if notebook_of(each, path) == notebook]
        except UnknownExercise:
            continue  # `check` reports it when one of its exercises is asked for
    return found


@cache
def _run(path: Path, source: bytes) -> list[Exercise]:
    names: dict = {"__name__": f"checks_{path.stem}", "__file__": str(path)}
    try:
        exec(compile(source, path, "exec"), names)
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        where = [f", line {frame.lineno}" for frame in frames if frame.filename == str(path)]
        raise UnknownExercise(
            f"The definitions in {path.name} could not be loaded{''.join(where[-1:])}: "
            f"{type(error).__name__}: {error}"
        ) from None
    exercises = names.get("EXERCISES")
    if not isinstance(exercises, list) or not all(isinstance(e, Exercise) for e in exercises):
        raise UnknownExercise(f"{path.name} must define EXERCISES, a list of Exercise.")
    return [replace(exercise, source=Source(source, names)) for exercise in exercises]
