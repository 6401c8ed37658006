"""What was written against a release's names, arguments, flags and exercise ids still runs."""

import json
import subprocess
import sys
from contextlib import chdir
from pathlib import Path

import pytest
import sympy as sp
from promises.surface import surface

from quatlesson.symbolic import prove

HERE = Path(__file__).parent
# Parameters that a signature shows as changed, each with a test below that the old call works.
TAKEN_ANOTHER_WAY = {("quatlesson.symbolic.prove", "given")}


@pytest.fixture(scope="module")
def then(released):
    return json.loads(subprocess.check_output([sys.executable, HERE / "surface.py"], cwd=released))


@pytest.fixture(scope="module")
def now():
    with chdir(HERE.parents[1]):
        return json.loads(surface())


def broken(old, new):
    """The parameters on which a call that fits the signature `old` could fail or change."""
    for place, parameter in enumerate(old):
        name, kind, default = parameter
        same_name = [each for each in new if each[0] == name]
        found = same_name if kind == "KEYWORD_ONLY" else new[place : place + 1]
        kinds = (kind, "POSITIONAL_OR_KEYWORD") if kind == "KEYWORD_ONLY" else (kind,)
        if not any(n == name and k in kinds and default in (None, d) for n, k, d in found):
            yield name
    known = {name for name, _, _ in old}
    yield from (n for n, k, d in new if n not in known and d is None and not k.startswith("VAR"))


def test_a_renamed_moved_or_newly_required_parameter_is_noticed():
    a, b, c = ([name, "POSITIONAL_OR_KEYWORD", None] for name in "abc")
    assert list(broken([a, b], [a, b, [*c[:2], "1"]])) == []
    assert list(broken([a, b], [b, a])) == ["a", "b"]
    assert list(broken([a, b], [a, c])) == ["b", "c"]
    assert list(broken([[*a[:2], "1"]], [[*a[:2], "2"]])) == ["a"]


def test_public_names_take_the_same_arguments(then, now):
    assert len(then["names"]) > 100
    assert set(then["names"]) - set(now["names"]) == set()
    changed = {
        (name, parameter)
        for name, old in then["names"].items()
        for parameter in broken(old or [], now["names"][name] or [])
    }
    assert changed <= TAKEN_ANOTHER_WAY


@pytest.mark.parametrize("wrap", [lambda one: one, lambda one: [one], lambda one: iter([one])])
def test_prove_still_takes_its_givens_third(wrap, capsys):
    x, y = sp.symbols("x y", real=True)
    prove(x**2, x * y, wrap(sp.Eq(x, y)), says="x^2 = xy")
    assert "proved: x**2 = x*y" in capsys.readouterr().out


def test_commands_keep_their_flags_and_require_no_more(then, now):
    assert "grade --out" in then["commands"]
    assert set(then["commands"]) <= set(now["commands"])
    old_commands = {key.split()[0] for key in then["commands"]}
    required = {key for key, must in now["commands"].items() if must}
    assert all(then["commands"].get(key) for key in required if key.split()[0] in old_commands)


def test_exercises_keep_their_ids_and_notebooks(then, now):
    assert len(then["ids"]) > 90
    assert then["ids"].items() <= now["ids"].items()
