"""The site's answer boxes, filled in in a browser, against `check` itself."""

import re
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from publishing.browsing import offline_page
from suite import sampled

from quatlesson.checking import Exercise, Mistake, WrongAnswer, kinds, registry
from quatlesson.checking.diagnosis import candidates
from quatlesson.checking.exercise import cases, solve
from quatlesson.checking.verdict import judge
from quatlesson.course.errors import UserError
from quatlesson.teach.publishing import assets
from quatlesson.teach.publishing.exercises import answer_box

OWN = [
    Exercise("own_choices", lesson=1, kind=kinds.Choice(*"abcd"), reference={"a", "c"}),
    Exercise("own_angle", lesson=1, kind=kinds.Angles(decimals=2), reference=np.pi / 3),
    Exercise("own_lock", lesson=1, kind=kinds.Euler("zyx", degrees=True), reference=[30, 90, 0]),
    Exercise(
        "own_close_mistakes",
        lesson=1,
        kind=kinds.Numbers(decimals=1),
        reference=2,
        mistakes=[Mistake("one", 5, "<b>One</b> </script>."), Mistake("two", 5.08, "Two.")],
    ),
]
FILES = registry.definition_files()
HOMEWORK = [each for path in FILES if path.stem.startswith("hw") for each in registry.load(path)]
# A formula, or an answer that a rule of the exercise's own judges, takes Python.
BOXED = OWN + [
    each
    for path in FILES
    for each in registry.load(path)
    if each not in HOMEWORK and each.inputs is None
    if all(
        isinstance(kind, kinds.Numbers | kinds.Choice)
        for kind in getattr(each.kind, "parts", {"": each.kind}).values()
    )
]
SUBMIT = """([id, answers]) => answers.map((answer) => {
  const form = document.querySelector(`[data-exercise=${id}]`);
  form.querySelectorAll(".ql-part").forEach((part, n) => {
    for (const input of part.querySelectorAll("input, textarea")) {
      if (Array.isArray(answer[n])) input.checked = answer[n].includes(input.value);
      else input.value = answer[n];
    }
  });
  form.requestSubmit();
  const lines = [...form.querySelectorAll(".ql-line")].map((line) => line.textContent);
  return [form.dataset.state, lines.slice(1)];
})"""


@pytest.fixture
def submit(browser, monkeypatch):
    """Gives the state and the lines of a box for each of some answers."""
    for each in OWN:
        monkeypatch.setitem(registry.PRELOADED, each.id, (each, FILES[0].with_stem("lesson01")))

    def fill_in(name, answers):
        box = answer_box(f'check("{name}", x)', "lesson")
        page.set_content(f"<article>{box}</article>")
        page.add_script_tag(content=assets.site_script())
        return page.evaluate(SUBMIT, [name, answers])

    with offline_page(browser) as page:
        yield fill_in
        assert page.faults == []


def variations(kind, right, mistaken):
    """Right, nearly right, rounded, mistaken and malformed values for one part of an answer."""
    if isinstance(kind, kinds.Choice):
        sizes = range(1, len(kind.options) + 1) if len(right) > 1 else [1]
        return [picks for size in sizes for picks in combinations(kind.options, size)]
    rng = np.random.default_rng(7)
    values = [*kind.forms(right), -right, 2.3 * right, 0 * right, *mistaken]
    values += [np.round(right, places) for places in range(kind.decimals + 1)]
    values += [np.round(each, kind.decimals) for each in mistaken]
    values += [right + step * kind.tolerance for step in (0.7, -0.7, 1.6, -3)]
    values += [each + rng.uniform(-0.5, 0.5, right.shape) * kind.tolerance for each in mistaken]
    for entry in np.eye(right.size).reshape(-1, *right.shape)[:5]:
        values += [right * (1 - 2 * entry), right + 0.83 * entry]
    values += [rng.normal(size=right.shape), np.ones(5)]
    if right.ndim == 1:
        values += [np.roll(right, 1), right[::-1], abs(right), np.append(0, right)]
    if right.ndim == 2:
        values += [right.T, right[1:, 1:]]
    if isinstance(kind, kinds.Angles):
        values += [right + 2 * kind.half_turn, right - 2 * kind.half_turn, right + 10]
    return values


def typed(value):
    return sorted(value) if isinstance(value, frozenset | tuple) else str(np.array(value).tolist())


def said_by_check(exercise, answer):
    try:
        judge(exercise, answer, False)
    except WrongAnswer as error:
        return "wrong", str(error).replace("`", "").splitlines()[1:-1]
    return "right", []


def named(lines):
    return [line for line in lines if re.match(r"Likely mistake|  - ", line)]


@pytest.mark.parametrize(
    "exercise", sampled(BOXED, [*OWN, BOXED[len(OWN)]]), ids=lambda each: each.id
)
def test_box_says_what_check_says(submit, exercise):
    exercise = replace(exercise, section="")
    in_parts = isinstance(exercise.kind, kinds.Parts)
    parts = exercise.kind.parts if in_parts else {"": exercise.kind}
    values = [solve(exercise, cases(exercise, False)[0].inputs), *candidates(exercise)]
    right, *mistaken = (value if in_parts else {"": value} for value in values)
    answers = [right, *mistaken]
    for name, kind in parts.items():
        for value in variations(kind, right[name], [each[name] for each in mistaken]):
            answers += [others | {name: value} for others in [right, *mistaken[: int(in_parts)]]]
    said = submit(exercise.id, [[typed(each[name]) for name in parts] for each in answers])
    assert {state for state, _ in said} == {"right", "wrong"}
    differences, extras = [], []
    for answer, (state, lines) in zip(answers, said, strict=True):
        wanted, all_lines = said_by_check(exercise, answer if in_parts else answer[""])
        both = f"{answer}\n   page: {state} {lines}\n  check: {wanted} {all_lines}"
        if (state, lines[:1], named(lines)) != (wanted, all_lines[:1], named(all_lines)):
            differences.append(both)
        elif set(lines) - set(all_lines):
            extras.append(both)
    assert not differences, "\n".join(differences)
    # At the edge of a region, where two observations hold, the two may pick different ones.
    assert len(extras) <= len(answers) / 8, "\n".join(extras)


SPELLINGS = {
    "inverse_on_paper": [
        "0.1 0.1 -0.2 0.2",
        " (.1, +.1, −.2, 2e-1,) ",
        "1/10;1/10;–1/5;⅕",
        "0,1 0,1 -0,2 0,2",
        "0,1; 0,1; -0,2; 0,2",
        "[1, 1, -2, 2] / 10",
        "0.1(1 1 -2 2)",
        "(1 + i - 2j + 2k)/10",
        "(0.1, [0.1, -0.2, 0.2])",
        "q_inverse = np.array([0.1, 0.1, -0.2, 0.2])",
    ],
    "three_quarters_of_a_turn": ["0 0 1-√2", "0, 0, 1 - sqrt(2)", "0 0 1 − Sqrt 2", "0 0 1-2**.5"],
    "own_angle": ["pi/3", "π / 3", "7 pi/3", "-5π/3", "1,047", "１.０５", "2^-1 * 2pi/3"],
    "angle_from_the_trace": ["60°", "60 degrees", "59½ + 0.5", "8² - 2²"],
    "third_corner": ["3.73+2.46i", "3.73 +2.46j", "2 + √3 + (2√3 − 1) i", "3.73 2.46"],
    "matrix_for_both_sides": [
        "0 0 0 1\n0 0 -1 0\n0 -1 0 0\n1 0 0 0\n",
        "[0,0,0,1; 0,0,-1,0; 0,-1,0,0; 1,0,0,0]",
        "[[0, 0, 0, 1],\n [0, 0, -1, 0],\n [0, -1, 0, 0],\n [1, 0, 0, 0]]",
        "(0 0 0 1)(0 0 -1 0) (0 -1 0 0) (1 0 0 0)",
    ],
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_right_answer_passes_however_it_is_typed(submit, name):
    said = submit(name, [[text] for text in SPELLINGS[name]])
    assert dict(zip(SPELLINGS[name], said, strict=True)) == {
        text: ["right", []] for text in SPELLINGS[name]
    }


def test_what_cannot_be_read_is_not_called_wrong(submit):
    texts = ["sixty", "1/0", "sqrt(-1)", "(1, 2", "1 +", "1.2.3", "[]", ")", "2i", "[1 2 3] [4 5]"]
    said = submit("angle_from_the_trace", [[text] for text in [*texts, " "]])
    assert [state for state, _ in said] == ["unread"] * len(texts) + ["blank"]
    assert "“sixty” cannot be read" in said[0][1][0]


def test_checked_answers_outlast_a_reload(browser, tmp_path, monkeypatch):
    for each in OWN:
        monkeypatch.setitem(registry.PRELOADED, each.id, (each, FILES[0].with_stem("lesson01")))
    boxes = "".join(answer_box(f'check("{each.id}", x)', "lesson") for each in OWN[:3])
    (tmp_path / "site.js").write_text(assets.site_script(), encoding="utf-8")
    html = f'<meta charset="utf-8"><article>{boxes}</article><script src="site.js"></script>'
    (tmp_path / "page.html").write_text(html, encoding="utf-8")
    with offline_page(browser) as page:
        page.goto((tmp_path / "page.html").as_uri())
        page.evaluate(SUBMIT, ["own_choices", [[["a", "c"]]]])
        page.evaluate(SUBMIT, ["own_angle", [["pi/3"], ["pi/4"]]])
        page.reload()
        states = [form.get_attribute("data-state") for form in page.locator("form").all()]
        assert states == ["right", "wrong", None]
        assert page.locator("[data-exercise=own_angle] input").input_value() == "pi/4"
        assert page.faults == []


def test_homework_gets_no_box_even_in_a_lesson():
    assert HOMEWORK
    assert not any(answer_box(f'check("{each.id}", x)', "lesson") for each in HOMEWORK)


def test_exercise_without_a_definition_is_named():
    with pytest.raises(UserError, match="01.ipynb: There is no exercise 'nonesuch'"):
        answer_box('check("nonesuch", x)', "01.ipynb")
