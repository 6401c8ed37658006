"""Say which section of a lesson to reread."""

import json
import re
from functools import lru_cache
from pathlib import Path

from quatlesson.checking.exercise import Exercise
from quatlesson.course.paths import lessons


def what_to_reread(exercise: Exercise) -> str:
    """One sentence. A section that the student's edition of the lesson lacks is not named."""
    lesson = f"lesson {exercise.lesson:02}"
    if path := lesson_file(exercise):
        lesson += f" ({path.name})"
    if exercise.section and not section_is_missing(exercise):
        return f'Reread the section "{exercise.section}" of {lesson}.'
    return f"Reread {lesson}."


def section_is_missing(exercise: Exercise) -> bool:
    """Whether the lesson is at hand, and has no heading that reads as the exercise's section."""
    path = lesson_file(exercise)
    found = headings(path) if path else []
    return bool(exercise.section and found) and _plain(exercise.section) not in found


def lesson_file(exercise: Exercise) -> Path | None:
    """None where there are no lessons, as in an autograder."""
    try:
        return next((p for p in lessons() if p.name.startswith(f"{exercise.lesson:02}")), None)
    except OSError:
        return None


def headings(notebook: Path) -> list[str]:
    """A notebook's headings, from its title on; none if it can't be read."""
    try:
        return list(_headings(notebook.read_bytes()))
    except (OSError, ValueError, LookupError, TypeError):
        return []


@lru_cache(32)  # a lesson is mostly pictures, which take far longer to parse than to compare
def _headings(notebook: bytes) -> list[str]:
    cells = json.loads(notebook)["cells"]
    text = "\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown")
    prose = re.sub(r"(?s)```.*?```", "", text)
    return [_plain(heading) for heading in re.findall(r"(?m)^#+ +(.+)", prose)]


def _plain(heading: str) -> str:
    return re.sub(r"\\(?=\W)|`", "", heading).strip()
