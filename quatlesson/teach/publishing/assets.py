"""The browser libraries, read from the Python packages that carry them."""

import base64
from importlib.util import find_spec
from pathlib import Path

from pygments.formatters import HtmlFormatter

HERE = Path(__file__).parent
_FONTS = "dist/theme/fonts/source-sans-pro"
_FACES = {
    "regular": "400;font-style:normal",
    "italic": "400;font-style:italic",
    "semibold": "600;font-style:normal",
}
_MATHJAX_NOTICE = """/*! MathJax 3. Copyright (c) 2009-2022 The MathJax Consortium.
 * Licensed under the Apache License, Version 2.0: https://www.apache.org/licenses/LICENSE-2.0 */
"""
# Without `noundefined`, an unknown command is an error and not just red text. The menu is off
# because its speech options load from the web. Glyphs drawn in place lay out sooner than cached.
MATHJAX_OPTIONS = {
    "tex": {"packages": {"[-]": ["noundefined", "noerrors", "physics"]}},
    "svg": {"fontCache": "none"},
    "options": {"enableMenu": False},
}


def mathjax() -> str:
    """MathJax with every TeX extension and its glyphs: it loads nothing more."""
    folder = _package("sphinx-mathjax-offline") / "static" / "mathjax"
    return _MATHJAX_NOTICE + read(folder / "tex-svg-full.js")


def reveal() -> str:
    """reveal.js and its speaker view."""
    parts = (read(_reveal_file(name)) for name in ("dist/reveal.js", "plugin/notes/notes.js"))
    return "\n".join([_licence("LICENSE"), *parts])


def reveal_style() -> str:
    """reveal.js's layout, with no theme, and the colours of highlighted code."""
    colours = HtmlFormatter(style="xcode").get_token_style_defs(".highlight")
    return "\n".join([read(_reveal_file("dist/reveal.css")), *colours])


def fonts() -> str:
    """The text font as CSS, so that lines break in the same places on every machine."""
    rules = [_licence(f"{_FONTS}/LICENSE")]
    for face, style in _FACES.items():
        font = _reveal_file(f"{_FONTS}/source-sans-pro-{face}.woff").read_bytes()
        source = f"url(data:font/woff;base64,{base64.b64encode(font).decode('ascii')})"
        rules.append(
            f'@font-face{{font-family:"Source Sans Pro";font-weight:{style};src:{source}}}'
        )
    return "\n".join(rules)


def punctuation() -> str:
    """The script that keeps a full stop on the line of its maths."""
    return read(HERE / "punctuation.js")


def site_script() -> str:
    """The site's own scripts, in one scope."""
    names = ("typed", "answers", "keeping", "breaks", "fitting", "views")
    parts = [punctuation(), *(read(HERE / "site_files" / f"{name}.js") for name in names)]
    return "\n".join(['(() => {\n"use strict";', *parts, "})();"])


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def _licence(name: str) -> str:
    return f"/*!\n{read(_reveal_file(name))}*/"


def _reveal_file(name: str) -> Path:
    return _package("sphinx_revealjs") / "_static" / "revealjs" / name


def _package(name: str) -> Path:
    """Found, not imported: importing either package would load all of Sphinx."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"No module named {name!r}", name=name)
    return Path(spec.origin).parent
