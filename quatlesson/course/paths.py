"""Find the course: the folder that holds `notebooks/` and `exercises/`."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from quatlesson.course.errors import UserError

LESSON_PATTERN = "[0-9][0-9]_*.ipynb"
GLOSSARY = "notebooks/glossary.ipynb"  # no lesson, but it goes wherever they go


@cache
def shipped_root() -> Path:
    """The course that came with this package: inside it when installed, else the checkout."""
    here = Path(__file__).resolve().parent
    return here / "files" if (here / "files").is_dir() else here.parents[1]


def is_course(folder: Path) -> bool:
    """Whether `folder` is a checkout, or a copy made by `quatlesson lab`."""
    return (folder / "exercises").is_dir() and any((folder / "notebooks").glob(LESSON_PATTERN))


def current_course() -> Path | None:
    """The course that the current folder is in."""
    here = Path.cwd()
    return next((folder for folder in (here, *here.parents) if is_course(folder)), None)


def course_root() -> Path:
    """The course that the current folder is in, or else the shipped one."""
    return current_course() or shipped_root()


def notebooks(course: Path) -> dict[str, Path]:
    """The lessons and then the homework, by the names of their checks: `lesson04`, `hw02`."""
    found: dict[str, Path] = {}
    for path in sorted((course / "notebooks").glob(LESSON_PATTERN), key=lambda path: path.stem):
        found.setdefault(f"lesson{path.name[:2]}", path)  # not a copy, such as 04_topic-Copy1
    return found | {path.stem: path for path in sorted(course.glob("exercises/*.ipynb"))}


def lessons(names: Sequence[str] = ()) -> list[Path]:
    """The lessons named by number (`5`, `05`), name or path; all of them if none is named."""
    every = sorted((course_root() / "notebooks").glob(LESSON_PATTERN))
    return [_one_lesson(name, every) for name in names] or every


def _one_lesson(name: str, every: list[Path]) -> Path:
    if name.endswith(".ipynb") and Path(name).is_file():
        return Path(name).resolve()
    for lesson in every:
        if name.zfill(2) in (lesson.name[:2], lesson.stem, lesson.name):
            return lesson
    known = ", ".join(lesson.stem for lesson in every)
    raise UserError(f"There is no lesson {name!r}. The lessons are: {known}.")
