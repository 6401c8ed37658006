"""Print, as JSON, all that a user can write against the quatlesson in the current folder."""

import argparse
import inspect
import json
import re
import sys
import types
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from unittest import mock

MODULES = ["", ".symbolic", ".views", ".checking"]
DOCS = "".join(page.read_text(encoding="utf-8") for page in Path("docs").glob("*.md"))


def parameters(function):
    """(name, kind, default) of each. A default that is no plain value is only noted as there."""
    plain = bool | int | float | str | tuple | None
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [
        (p.name, p.kind.name, repr(p.default) if isinstance(p.default, plain) else "…")
        if p.default is not p.empty
        else (p.name, p.kind.name, None)
        for p in found
    ]


def members(name, thing, depth=0):
    yield name, parameters(thing)
    if isinstance(thing, types.ModuleType):
        own = [n for n, v in vars(thing).items() if getattr(v, "__module__", "") == thing.__name__]
        names = getattr(thing, "__all__", own)
    else:  # a method is public if the docs mention it
        names = [n for n in dir(thing) if re.search(rf"`.*\.{n}\(", DOCS)] if depth < 2 else []
    for each in names:
        member = getattr(thing, each, None)
        is_ours = str(getattr(member, "__module__", "")).startswith("quatlesson")
        if each[0] != "_" and (is_ours or isinstance(thing, types.ModuleType)):
            yield from members(f"{name}.{each}", member, depth + 1)


def commands():
    from quatlesson.cli import main

    parser = argparse.ArgumentParser
    with (
        mock.patch.object(parser, "parse_known_args", autospec=True, side_effect=SystemExit) as spy,
        suppress(SystemExit),
    ):
        main([])
    for name, command in spy.call_args[0][0]._subparsers._group_actions[0].choices.items():
        for place, action in enumerate(command._get_positional_actions()):
            yield f"{name} {place}", action.required
        for action in command._get_optional_actions():
            yield from ((f"{name} {flag}", action.required) for flag in action.option_strings)


def exercises():
    from quatlesson.checking.registry import load

    for path in Path.cwd().joinpath("exercises/checks").glob("*.py"):
        yield from ((exercise.id, path.stem) for exercise in load(path))


def surface():
    """Of the package in the current folder, as JSON."""
    modules = [import_module(f"quatlesson{name}") for name in MODULES]
    assert Path(modules[0].__file__).parents[1] == Path.cwd()
    names = dict(pair for module in modules for pair in members(module.__name__, module))
    return json.dumps({"names": names, "commands": dict(commands()), "ids": dict(exercises())})


if __name__ == "__main__":
    sys.path[0] = str(Path.cwd())
    sys.modules.setdefault("anywidget", mock.Mock(AnyWidget=object))  # only 0.1.0 needs it
    print(surface())
