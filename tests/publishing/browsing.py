"""Open pages with the network cut off, and walk a deck as a lecturer would."""

import re
from contextlib import contextmanager
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe

PATIENCE = 120_000
LIMITS = {"smallestText": 20, "mostWords": 70}
INSPECT, WALK, INSPECT_PAGE, INSPECT_FORMULAS = (
    (Path(__file__).parent / name).read_text(encoding="utf-8")
    for name in ("inspect_slide.js", "walk_deck.js", "inspect_page.js", "inspect_formulas.js")
)
READY = """async (patience) => {
  while (!("ready" in document.documentElement.dataset)) {
    if (performance.now() > patience) throw new Error("the deck did not start");
    await new Promise((done) => setTimeout(done, 50));
  }
}"""


@contextmanager
def offline_page(browser, home="file://", **options):
    """A page that can reach only `home`. `page.faults` gathers its errors and other requests."""
    context = browser.new_context(**{"viewport": {"width": 1280, "height": 720}} | options)
    context.set_default_timeout(PATIENCE)
    page = context.new_page()
    page.faults = faults = []

    def refuse(route):
        faults.append(f"outside request: {route.request.url}")
        route.abort()

    def on_console(message):
        if message.type == "error":
            faults.append(f"console error: {message.text} {message.location['url'][-60:]}")

    context.route(re.compile(f"^(?!{re.escape(home)}|data:|blob:)"), refuse)
    page.on("pageerror", lambda error: faults.append(f"script error: {error.message}"))
    page.on("console", on_console)
    try:
        yield page
    finally:
        context.close()


def open_page(page, url):
    """Open a page of the site, and wait until its maths is typeset."""
    page.goto(url)
    page.evaluate("async () => { await window.MathJax?.startup?.promise }")


def page_faults(page, html=None):
    """The faults of the page on show, or of `html`, and those gathered since the last call."""
    html = html and re.sub(r"base64,[\w+/=]+", "base64,", html)  # slow to send
    faults = page.faults + page.evaluate(INSPECT_PAGE, html)
    page.faults.clear()
    return faults


def formula_faults(page):
    """What is wrong with the formulas of the page on show, on a phone and then on a laptop."""
    faults = []
    for width in (390, 1280):
        page.set_viewport_size({"width": width, "height": 720})
        faults += [f"at {width} px, {fault}" for fault in page.evaluate(INSPECT_FORMULAS, width)]
    return faults


def accessibility_faults(page):
    """What axe-core rates as serious or critical."""
    # The formulas' glyphs are hidden from screen readers, and would take most of axe's time.
    hidden = "mjx-container > svg[aria-hidden=true], .ql-broken svg"
    page.locator(hidden).evaluate_all("(all) => all.forEach((svg) => svg.replaceChildren())")
    options = {"preload": False, "resultTypes": ["violations"]}  # file:// forbids preloading
    found = Axe().run(page, options=options).response["violations"]
    return [
        f"{rule['id']}: {node['html'][:100]} {node['failureSummary'][:250]}"
        for rule in found
        if rule["impact"] in ("serious", "critical")
        for node in rule["nodes"]
    ]


def open_deck(page, deck, suffix=""):
    page.goto(deck.as_uri() + suffix)
    page.evaluate(READY, PATIENCE)


def deck_faults(page, deck):
    """Every fault of every slide and click of `deck`, and then of the deck as a lecture."""
    page.faults.clear()
    asked = []

    def note(request):
        asked.append(request.url)

    page.on("request", note)
    open_deck(page, deck)
    slides = page.evaluate(f"(limits) => ({WALK})({INSPECT}, limits)", LIMITS)
    page.remove_listener("request", note)
    faults = []
    for number, slide in enumerate(slides, 1):
        if slide["visits"] != 1 + slide["clicks"]:
            slide["faults"].append("the clicker did not reach every step")
        for fault in dict.fromkeys(slide["faults"]):
            faults.append(f"slide {number} ({slide['title']}): {fault}")
    files = [url for url in asked if url.startswith("file:") and not url.startswith(deck.as_uri())]
    whole = [*page.faults, *(f"not self-contained: {url}" for url in files), *_lecture(slides)]
    return faults + [f"deck: {fault}" for fault in dict.fromkeys(whole)]


def _lecture(slides):
    if not 15 <= len(slides) <= 32:
        yield f"{len(slides)} slides, not 15 to 32"
    if not any(slide["asks"] for slide in slides):
        yield "no question with its answer as a fragment of the same slide"
    if (noted := sum(slide["noted"] for slide in slides)) < len(slides) / 3:
        yield f"only {noted} of {len(slides)} slides have speaker notes"
