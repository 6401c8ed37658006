"""What a lecturer does with a deck: click, drag, read the notes, print."""

import re

import pytest
from publishing.browsing import offline_page, open_deck
from publishing.samples import code, equation, moving_plot, save, text, view

from quatlesson.teach.publishing.slides import write_slides

VIEW_SLIDE = 2
STATE = "[Reveal.getIndices().h, document.querySelector('.live input[type=range]').value]"
PICTURE = "document.querySelector('.live canvas').toDataURL()"


@pytest.fixture(scope="module")
def deck(tmp_path_factory):
    folder = tmp_path_factory.mktemp("salle d'été")
    lesson = save(
        folder / "01_sample.ipynb",
        text("## Before\n\nShort.", "slide"),
        code(view(), "slide", title="Drag", text="Move the slider."),
        code(equation("a = b"), "slide", title="Steps"),
        code(equation("b = c"), "fragment"),
        code(equation("a = c"), "fragment"),
        text(r"Recall $e^{i\theta}$ here.", "notes"),
    )
    return write_slides([lesson], folder)[0]


@pytest.fixture(scope="module")
def projector(browser, deck):
    """The deck on a screen that makes reveal.js scale and shift it."""
    with offline_page(browser, viewport={"width": 1920, "height": 1200}) as page:
        open_deck(page, deck)
        yield page
        assert page.faults == []


@pytest.fixture
def page(projector):
    projector.evaluate(f"Reveal.slide({VIEW_SLIDE})")
    return projector


def drag(page, selector, start, end):
    box = page.locator(selector).first.bounding_box()
    page.mouse.move(box["x"] + start * box["width"], box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + end * box["width"], box["y"] + box["height"] / 2, steps=2)
    page.mouse.up()


@pytest.mark.parametrize("control", [".live input[type=range]", ".live canvas"])
def test_clicker_works_after_a_control_was_touched(page, control):
    keys = {"PageDown": 1, "PageUp": -1, "ArrowRight": 1, "ArrowLeft": -1}
    for key, move in (keys | {"ArrowDown": 1, "ArrowUp": -1, "Space": 1}).items():
        page.evaluate(f"Reveal.slide({VIEW_SLIDE})")
        drag(page, control, 0.4, 0.5)
        _, value = page.evaluate(STATE)
        page.keyboard.press(key)
        assert page.evaluate(STATE) == [VIEW_SLIDE + move, value], key


def test_slider_reached_with_tab_takes_arrows_but_not_page_keys(page):
    page.keyboard.press("Tab")
    page.locator(".live input[type=range]").focus()
    _, before = page.evaluate(STATE)
    page.keyboard.press("ArrowRight")
    slide, after = page.evaluate(STATE)
    assert slide == VIEW_SLIDE and float(after) > float(before)
    page.keyboard.press("PageDown")
    assert page.evaluate(STATE) == [VIEW_SLIDE + 1, after]


def test_dragging_turns_the_view_and_keeps_the_slide(page):
    before = page.evaluate(PICTURE)
    drag(page, ".live canvas", 0.8, 0.3)
    page.wait_for_function(f"(before) => {PICTURE} !== before", arg=before)
    assert page.evaluate(STATE)[0] == VIEW_SLIDE


def test_slider_follows_the_pointer_on_a_scaled_slide(page):
    drag(page, ".live input[type=range]", 0.1, 0.75)
    assert page.evaluate("Reveal.getScale()") == 1.5
    along = "(slider) => (slider.value - slider.min) / (slider.max - slider.min)"
    assert page.locator(".live input[type=range]").evaluate(along) == pytest.approx(0.75, abs=0.03)


@pytest.mark.parametrize(
    "cause",
    ["Reveal.slide(1)", "Reveal.toggleOverview()", "dispatchEvent(new Event('beforeprint'))"],
)
def test_a_short_slide_gets_larger_type_whenever_it_is_seen(page, cause):
    body = page.locator(".body").nth(1)
    body.evaluate("(body) => { delete body.dataset.sized; body.style.fontSize = '' }")
    page.evaluate(cause)
    size = body.evaluate("(body) => getComputedStyle(body).fontSize")
    page.evaluate("Reveal.toggleOverview(false)")
    assert size == "38px"


def test_a_plot_moves_with_no_kernel_and_fits_its_slide(browser, tmp_path):
    lesson = save(tmp_path / "01_plot.ipynb", code(moving_plot(), "slide", title="Plot"))
    with offline_page(browser, viewport={"width": 1280, "height": 720}) as page:
        open_deck(page, write_slides([lesson], tmp_path)[0], "#/2")
        page.locator(".live canvas:not([aria-busy])").wait_for()
        before = page.evaluate(PICTURE)
        drag(page, ".live input[type=range]", 0.1, 0.95)
        page.wait_for_function(f"(before) => {PICTURE} !== before", arg=before)
        box = page.locator(".live").bounding_box()
        assert box["height"] > 400 and box["y"] + box["height"] < 720
        assert page.faults == []


def test_speaker_view_keeps_the_slide_shows_typeset_notes_and_takes_the_clicker(page):
    page.evaluate("Reveal.slide(3, 0, -1)")
    with page.expect_popup() as opening:
        page.keyboard.press("s")
    with opening.value as speaker:
        for preview in ("#current-slide", "#upcoming-slide"):
            speaker.frame_locator(f"{preview} iframe").locator("html[data-ready]").wait_for()
        speaker.keyboard.press("PageDown")
        page.wait_for_function("Reveal.getIndices().h === 3 && Reveal.getIndices().f === 0")
        notes = speaker.locator(".speaker-controls-notes .value")
        assert notes.inner_text().split() == ["Recall", "here."]
        assert notes.locator("svg").evaluate("(svg) => svg.getBBox().width") > 0


@pytest.mark.parametrize("suffix", ["?print-pdf", "#/3"])
def test_pdf_has_one_page_a_slide_with_every_step_and_the_views_picture(browser, deck, suffix):
    with offline_page(browser) as page:
        open_deck(page, deck, suffix)
        page.emulate_media(media="print")
        pdf = page.pdf(prefer_css_page_size=True)
        assert len(re.findall(rb"/Type\s*/Page\b", pdf)) == 4
        assert b"/Subtype /Image" in pdf
        assert page.locator(".fragment:visible").count() == 2
        assert page.get_by_alt_text("An aircraft yaws.").is_visible()
        assert page.faults == []
