"""The site of the real course, read from file:// and from a server with the network cut off."""

import functools
import html
import re
import sys
import tempfile
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from importlib import import_module
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import expect
from publishing.browsing import (
    accessibility_faults,
    formula_faults,
    offline_page,
    open_page,
    page_faults,
)
from suite import sampled

from quatlesson.checking import derivation
from quatlesson.course.paths import course_root, lessons
from quatlesson.teach.publishing.site import write_site

COURSE = course_root()
SCREENS = {"phone": (390, 664), "laptop": (1280, 720)}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    out = tmp_path_factory.mktemp("le site d'été")
    with pytest.MonkeyPatch.context() as patch:  # test_answer_boxes.py checks the slips' names
        patch.setattr(derivation, "SECONDS", 0)
        assert write_site(COURSE, out) == []
    return out


@pytest.fixture(scope="module")
def pages(site):
    """The text of every page but the decks."""
    paths = (path for path in site.rglob("*.html") if path.parent.name not in ("slides", "_static"))
    return {path: path.read_text(encoding="utf-8") for path in sorted(paths)}


@pytest.fixture
def server(site):
    handler = functools.partial(SimpleHTTPRequestHandler, directory=site)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def test_every_page_is_typeset_with_no_error_or_outside_request(browser, site, pages):
    faults = []
    with offline_page(browser) as page:
        for name in ("index", "api/numerics", "exercises/hw02"):
            open_page(page, (site / f"{name}.html").as_uri())
            faults += [f"{name}: {fault}" for fault in page_faults(page)]
        for path, text in pages.items():
            faults += [f"{path.name}: {fault}" for fault in page_faults(page, text)]
    assert not faults, "\n".join(faults)


@pytest.mark.exhaustive
@pytest.mark.parametrize("which", ["formulas", "notebooks/*"])
def test_no_formula_is_cut_off_unseen(browser, site, which):
    faults = []
    with offline_page(browser, viewport={"width": 390, "height": 720}) as page:
        still = {"content_type": "text/javascript", "body": "quatlessonView = () => {}"}
        page.route("**/view.js*", lambda route: route.fulfill(**still))  # to save time
        for path in sorted(site.glob(f"{which}.html")):
            open_page(page, path.as_uri())
            found = formula_faults(page) + (page_faults(page) if which == "formulas" else [])
            faults += [f"{path.name}: {fault}" for fault in found + page.faults]
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("screen", sampled(SCREENS, ["phone"]))
def test_home_page_opens_on_an_aircraft_to_grab_and_a_way_in(browser, site, screen):
    width, height = SCREENS[screen]
    with offline_page(browser, viewport={"width": width, "height": height}) as page:
        open_page(page, (site / "index.html").as_uri())
        start, canvas = page.locator(".ql-start"), page.locator("article canvas")
        for box in (start.bounding_box(), picture := canvas.bounding_box()):
            assert 0 < box["y"] < box["y"] + box["height"] < height
        readout = page.locator(".ql-side > .ql-readouts")
        before = readout.inner_text()
        x, y = picture["x"] + picture["width"] / 2, picture["y"] + picture["height"] / 2
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x + 50, y + 20, steps=3)
        page.mouse.up()
        expect(readout).not_to_have_text(before, use_inner_text=True)
        assert start.get_attribute("href") == f"notebooks/{lessons()[0].stem}.html"


@pytest.mark.exhaustive
def test_lesson_is_answered_in_its_page_and_axe_finds_nothing_serious(browser, site):
    with offline_page(browser, viewport={"width": 390, "height": 720}) as page:
        open_page(page, (site / "notebooks/05_dcm.html").as_uri())
        assert formula_faults(page) == []  # which opens the folds too
        for name, answer in [("gravity_in_the_cockpit", "1 2 3"), ("angle_from_the_trace", "60")]:
            page.locator(f"[data-exercise={name}] input").fill(answer)
            page.keyboard.press("Enter")
        wrong, right = page.locator(".ql-verdict").all()
        assert right.inner_text().startswith("✓") and wrong.inner_text().startswith("✗")
        assert page.locator(wrong.locator("a").get_attribute("href")).count() == 1
        assert "quatlesson lab my-course" in page.locator(".ql-jupyter").inner_text()
        assert page.locator("div.math:has(.ql-result)").count() > 0
        page.add_style_tag(content="* { transition: none !important }")
        for theme, width in [("light", 1280), ("dark", 390)]:
            page.set_viewport_size({"width": width, "height": 720})
            page.emulate_media(color_scheme=theme)
            page.locator(f"html[data-theme={theme}][data-fitted='{width}']").wait_for()
            assert accessibility_faults(page) == [], theme


def test_lessons_do_not_speak_of_running_cells_and_homework_has_no_box(site, pages):
    only_in_jupyter = r"check\.(summary|progress)\(|not attempted yet|run th\w+ cell\b"
    for lesson in lessons():
        words = re.sub(r"<[^>]*>", "", pages[site / "notebooks" / f"{lesson.stem}.html"])
        assert not re.search(only_in_jupyter, words, re.IGNORECASE), lesson.name
    homework = [text for path, text in pages.items() if path.parent.name == "exercises"]
    assert homework and all("ql-jupyter" in text and "ql-answer" not in text for text in homework)
    assert not any(re.search("set-up cell|Restart Kernel", text) for text in homework)


def test_no_local_link_is_broken(pages):
    ids = {path: set(re.findall(r' id="([^"]+)"', text)) for path, text in pages.items()}
    broken = []
    for path, text in pages.items():
        for link in set(re.findall(r' (?:href|src)="(?!data:|https?:|mailto:)([^"]*)"', text)):
            address = urlsplit(html.unescape(link))
            target = (path.parent / unquote(address.path)).resolve() if address.path else path
            lost = address.fragment and unquote(address.fragment) not in ids.get(target, ())
            if lost or not target.is_file():
                broken.append(f"{path.name}: {link}")
    assert broken == []


@pytest.mark.parametrize("lesson", lessons(), ids=lambda path: path.stem)
def test_lesson_offers_its_deck_and_its_notebook(site, pages, lesson):
    page = pages[site / "notebooks" / f"{lesson.stem}.html"]
    assert f'href="../slides/{lesson.stem}.html"' in page
    assert f'href="{lesson.name}"' in page
    assert (site / "notebooks" / lesson.name).read_bytes() == lesson.read_bytes()
    assert f'href="notebooks/{lesson.stem}.html"' in pages[site / "index.html"]


def test_glossary_is_a_page_that_is_listed_and_leads_to_lessons(site, pages):
    page = pages[site / "notebooks" / "glossary.html"]
    assert 'href="notebooks/glossary.html"' in pages[site / "index.html"]
    assert 'href="05_dcm.html"' in page and 'href="#works-cited"' in page
    assert not (site / "slides" / "glossary.html").exists()


def test_formula_sheet_has_every_named_identity(site, pages):
    named = sum(path.read_text(encoding="utf-8").count('"identity": {') for path in lessons())
    assert pages[site / "formulas.html"].count('class="ql-formula"') == named > 0


@pytest.mark.parametrize("module", ["quatlesson", "quatlesson.symbolic", "quatlesson.views"])
def test_reference_has_every_public_name(site, pages, module):
    reference = "".join(text for path, text in pages.items() if path.parent.name == "api")
    for name in import_module(module).__all__:
        assert re.search(f'id="(module-)?{module}.{name}"', reference), name


def test_holds_no_solution_and_no_path_of_this_machine(site):
    folders = (COURSE / "quatlesson", COURSE / "notebooks", Path(tempfile.gettempdir()) / "tmp")
    secrets = [*map(str, folders), sys.prefix + "/lib", "BEGIN SOLUTION", "hidden=True)"]
    for path in filter(Path.is_file, site.rglob("*")):
        content = path.read_bytes()
        assert [secret for secret in secrets if secret.encode() in content] == [], path
        assert path.suffix != ".py" and "source" not in path.relative_to(site).parts


def test_search_works_from_a_file(browser, site):
    with offline_page(browser) as page:
        page.goto((site / "search.html").as_uri() + "?q=orthogonal")
        page.locator("ul.search a[href*='05_dcm']").first.wait_for()
        assert page.faults == []


def test_view_is_live_on_a_server_and_a_picture_on_paper(browser, server):
    with offline_page(browser, home=server) as page:
        open_page(page, server + "notebooks/05_dcm.html")
        assert page_faults(page) == []
        view = page.locator(".ql-view-output").first
        canvas = view.locator("canvas").first
        canvas.scroll_into_view_if_needed()
        before = canvas.evaluate("(canvas) => canvas.toDataURL()")
        view.locator("input[type=range]").first.press("End")
        changed = "([canvas, before]) => canvas.toDataURL() !== before"
        page.wait_for_function(changed, arg=[canvas.element_handle(), before])
        assert not view.locator("> img").is_visible()
        page.emulate_media(media="print")
        assert view.locator("> img").is_visible() and not canvas.is_visible()
        assert page.faults == []
