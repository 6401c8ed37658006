"""Walk the deck of every lesson. For one lesson: `pytest tests/publishing/test_decks.py -k 05`."""

import pytest
from publishing.browsing import deck_faults, offline_page

from quatlesson.course.paths import lessons
from quatlesson.teach.publishing import assets
from quatlesson.teach.publishing.slides import write_slides


@pytest.fixture(scope="module")
def stage(browser, tmp_path_factory):
    """One tab and one address for all decks: the browser then compiles MathJax only once."""
    with offline_page(browser) as page:
        yield page, tmp_path_factory.mktemp("stage") / "deck.html"


@pytest.mark.parametrize("lesson", lessons(), ids=lambda path: path.stem)
def test_deck_is_fit_to_lecture_from(stage, lesson, tmp_path, monkeypatch):
    # The hidden copy of each formula, for screen readers, would take a sixth of the time.
    unspoken = {"settings": {"assistiveMml": False}}
    monkeypatch.setitem(assets.MATHJAX_OPTIONS["options"], "menuOptions", unspoken)
    [deck] = write_slides([lesson], tmp_path)
    page, address = stage
    faults = deck_faults(page, deck.replace(address))
    assert page.title().startswith(lesson.name[:2])
    if faults:
        pytest.fail("\n".join([f"{deck.name}:", *faults]), pytrace=False)
