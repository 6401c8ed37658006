"""Fixtures that several test folders share."""

import os
import shutil

import pytest
from hypothesis import settings

from quatlesson.checking import derivation, probes, repair

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

QUIET_CHROMIUM = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    # This replaces Playwright's own list. The WebUI is the address bar, which nobody sees here, and
    # which takes over a second of processor time for each new page.
    "--disable-features=DestroyProfileOnBrowserClose,HttpsUpgrades,MediaRouter,"
    "NetworkTimeServiceQuerying,OptimizationHints,PaintHolding,Translate,AimEnabled,"
    "InitialWebUI,PreloadTopChromeWebUI,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,"
    "WebUIOmniboxPopup,WebUIReloadButton",
]


@pytest.fixture(scope="session", autouse=True)
def unhurried_diagnosis():
    """What `check` finds must not hang on how busy the machine is."""
    with pytest.MonkeyPatch.context() as patch:
        for search in (derivation, probes, repair):
            patch.setattr(search, "SECONDS", 5 * search.SECONDS)
        yield


@pytest.fixture(scope="session")
def browser():
    """Headless Chromium from PATH: required in CI, skipped elsewhere if there is none."""
    from playwright.sync_api import sync_playwright

    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("the browser tests need chromium on PATH")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=program, args=QUIET_CHROMIUM)
        yield chromium
        chromium.close()


@pytest.fixture
def lab(browser, tmp_path):
    """A JupyterLab that the test starts, and may stop and start again."""
    from real_lab import Lab

    made = Lab(browser, tmp_path)
    yield made
    made.stop()
