"""The examples of docs/views.md, run as written, and a blank page to mount scenes in."""

import ast
import json
import re
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from quatlesson.views import embed

ROOT = Path(__file__).parents[2]
NAMES = (
    "aircraft",
    "sweep",
    "two panels",
    "arcs",
    "gimbals",
    "globe",
    "trajectory",
    "three panels",
    "ribbon",
    "cloud",
    "challenge",
)

MOUNT = """([scene, style]) => {
    window.unmount?.();
    const host = document.querySelector("#host");
    host.style.cssText = style;
    window.unmount = quatlessonView(host, JSON.parse(scene));
}"""
# A digest of what the canvases show, once the frame that is pending has been drawn.
LOOK = """async (view) => {
    await new Promise(requestAnimationFrame);
    return [...view.querySelectorAll("canvas")].map((canvas) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        let sum = 0;
        for (const pixel of new Int32Array(data.buffer)) sum = (Math.imul(sum, 31) + pixel) | 0;
        return sum;
    });
}"""
# A canvas skips a NaN coordinate in silence.
REFUSE_NAN = """() => {
    const proto = CanvasRenderingContext2D.prototype;
    for (const name of ["lineTo", "fillText"]) {
        const draw = proto[name];
        proto[name] = function (...args) {
            if (!args.slice(-2).every(Number.isFinite)) throw new Error(`${name}(${args})`);
            return draw.apply(this, args);
        };
    }
}"""


def blocks():
    page = (ROOT / "docs" / "views.md").read_text(encoding="utf-8")
    return re.findall(r"```python\n(.*?)```", page, re.DOTALL)


@cache
def views():
    names, made = {}, []
    for block in blocks():
        if "View(" in block:
            *first, last = ast.parse(block).body
            exec(ast.unparse(ast.Module(first, [])), names)
            made.append(eval(ast.unparse(last), names))
    return dict(zip(NAMES, made, strict=True))


def scene_of(view):
    return view._repr_mimebundle_()[0][embed.MIME]


@contextmanager
def blank_page(browser, **options):
    """A page with the view's script in it. A script error there fails the test."""
    page = browser.new_page(**options)
    page.errors = errors = []
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.set_content('<body style="margin: 0"><div id="host"></div></body>')
    page.evaluate(REFUSE_NAN)
    page.add_script_tag(content=embed.script())
    try:
        yield page
    finally:
        page.close()
    assert not errors


def mount(page, scene, style="width: 900px"):
    page.evaluate(MOUNT, [json.dumps(scene), style])  # Playwright is slow to send many numbers
    return page.locator(".ql-view")


def worked_out(page, script, argument):
    """As `page.evaluate`, but far quicker with many numbers."""
    call = f"(text) => JSON.stringify(({script})(JSON.parse(text)))"
    return json.loads(page.evaluate(call, json.dumps(argument)))


def look(view):
    return view.evaluate(LOOK)


def numbers(view, label):
    """What the read-out with this label shows."""
    cells = view.get_by_role("group", name=label, exact=True).locator(".ql-numbers span")
    return [float(text.replace("−", "-")) for text in cells.all_text_contents()]


def on_body(canvas):
    """A point of the page, near the middle of the canvas, at which the body can be grabbed."""
    canvas.scroll_into_view_if_needed()
    box = canvas.bounding_box()
    for shift in (0, 15, -15, 30, -30, 45, -45):
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2 + shift
        canvas.page.mouse.move(x, y)
        if canvas.evaluate("(canvas) => getComputedStyle(canvas).cursor") == "grab":
            return x, y
    raise AssertionError("there is nothing to grab")


def drag(canvas, by, start=None):
    """Drag with the mouse by (right, down) pixels: from the body, or from a point of the page."""
    mouse, (x, y) = canvas.page.mouse, start or on_body(canvas)
    mouse.move(x, y)
    mouse.down()
    mouse.move(x + by[0], y + by[1], steps=3)
    mouse.up()
