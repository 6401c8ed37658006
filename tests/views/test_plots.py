"""2D plots: their saved output, and their frames as a browser plays them with no kernel."""

import base64
import io
import json
import time

import matplotlib.pyplot as plt
import numpy as np
import pytest
from PIL import Image, ImageFilter
from playwright.sync_api import expect
from suite import sampled
from views.examples import blank_page, blocks, look, mount

from quatlesson.course.widgets import WIDGET_VIEW
from quatlesson.views import (
    Aircraft,
    Slider,
    Turn,
    View,
    embed,
    output,
    plots,
    show_plot,
    slider_plot,
)
from quatlesson.views.stops import stops


@pytest.fixture
def shown(monkeypatch):
    """The data and the metadata of each output."""
    outputs = []
    monkeypatch.setattr(
        plots, "display", lambda data, metadata, raw: outputs.append((data, metadata))
    )
    monkeypatch.delenv("QUATLESSON_TRY_SLIDERS", raising=False)
    plt.switch_backend("agg")
    plt.close("all")
    yield outputs
    assert not plt.get_fignums(), "an open figure would be shown a second time, with no alt text"


@pytest.fixture(scope="module")
def page(browser):
    with blank_page(browser) as page:
        yield page


def play(page, bundle, style="width: 900px"):
    plot = mount(page, json.loads(embed.scene(*bundle)), style)
    expect(plot.locator("canvas")).not_to_have_attribute("aria-busy", "true", timeout=30_000)
    return plot


def bar(height):
    plt.figure(figsize=(1, 1)).add_artist(plt.Line2D([0.5, 0.5], [0, 1 / height]))


def lines(a, b):
    left, right = plt.subplots(1, 2)[1]
    x = np.linspace(0, 9, 300)
    left.plot(x, np.where(abs(x - 4) < 0.5, np.nan, a * np.sin(x)), "--", label="$a \\sin x$")
    left.fill_between(x, b, alpha=0.3)
    left.annotate("peak", (2, a), (5, -2), arrowprops={"arrowstyle": "-|>"})
    left.set(ylim=(-2.5, 2.5), title=f"a = {a}", ylabel="height")
    left.legend()
    right.scatter([1, 2, 3], [1, b, 10**a], s=[40, 200, 90], c=["C1", "C2", "C3"])
    right.semilogy([1, 3], [1, 5], "x:")  # its limits move with the sliders


def polar(a, b):
    plt.subplot(projection="polar").plot([0, a, b], [1, 9, 1], "o-")
    plt.ylim(0, 3)


def solid(a, b):
    axes = plt.figure().add_subplot(projection="3d")
    axes.plot([0, 1], [0, 1], [0, b])
    axes.view_init(20, 20 * a)


def image(a, b):
    plt.imshow([[a, b], [0, 9]])


def hatched(a, b):
    plt.bar([0, 1], [a, b], hatch="/")
    plt.ylim(0, 4)


def blurred(png, size):
    picture = Image.open(io.BytesIO(png)).convert("RGB").resize(size, Image.Resampling.BOX)
    return np.array(picture.filter(ImageFilter.GaussianBlur(3)), float)


@pytest.mark.parametrize("draw", sampled([lines, polar, solid, image, hatched], [lines, image]))
def test_a_frame_looks_as_matplotlib_draws_it(page, shown, draw):
    slider_plot(draw, Slider("a", 1, 3, 1, step=2), Slider("b", 1, 2, 1, step=1), alt="A test.")
    plot = play(page, shown[0])
    plot.get_by_role("slider", name="a").press("End")
    look(plot)
    canvas = plot.locator("canvas")
    size = tuple(canvas.evaluate("(canvas) => [canvas.width, canvas.height]"))
    seen = blurred(base64.b64decode(canvas.evaluate("(c) => c.toDataURL()").split(",")[1]), size)
    gaps = []
    for values in ((3.0, 1.0), (1.0, 2.0)):
        draw(*values)
        gaps.append(abs(seen - blurred(plots._take_figure()[0], size)).max())
    assert gaps[0] < min(50, gaps[1] / 2)  # type is hinted in one and not in the other


def test_documented_plots_save_a_picture_with_alt_text_and_are_small(shown):
    names = {}
    exec(blocks()[0].split("yaw, pitch")[0], names)
    for block in blocks():
        if "_plot(" in block and "@interact" not in block:
            exec(block, names)
    assert len(shown) == 2
    for data, metadata in shown:
        assert base64.b64decode(data["image/png"]).startswith(b"\x89PNG")
        assert metadata["image/png"]["alt"] == data["text/plain"] != ""
        assert set(data) == {"image/png", "text/plain", embed.PLOT_MIME}
        assert len(json.dumps(data[embed.PLOT_MIME])) < 1000, "nbval compares this"
        assert len(json.dumps(metadata)) < len(data["image/png"])


def test_stops_are_round_and_hold_the_ends_and_the_start():
    (angles,) = stops([Slider("θ", -175, 170, 52)], 41)
    assert angles == sorted([-175, 52, *range(-170, 171, 10)])
    assert stops([Slider("n", 3, 9, 5, unit="", step=2)], 41) == [[3, 5, 7, 9]]
    square = Slider("a", -1, 1, 1, unit="", step=0.1)
    assert stops([square, square], 41) == [[-1, -0.5, 0, 0.5, 1]] * 2
    assert stops([square] * 7, 41) == [[-1, 1]] * 7
    assert 20 < len(stops([Slider("x", 0, 1e6, 0, step=1e-3)], 41)[0]) <= 41


def test_a_frame_that_fails_says_why_and_the_others_play(page, shown):
    slider_plot(bar, Slider("h", 0, 4, 2, unit="", step=1, play=True), alt="A bar.")
    plot = play(page, shown[0])
    first, slider = look(plot), plot.get_by_role("slider")
    slider.fill("0")
    expect(plot.get_by_role("status")).to_contain_text("ZeroDivisionError")
    slider.fill("2")
    assert look(plot) == first and "Error" not in plot.inner_text()
    plot.get_by_role("button", name="Play h").click()
    expect(slider).to_have_attribute("aria-valuetext", "3", timeout=30_000)
    assert look(plot) != first


def test_a_plot_is_light_on_dark_and_fits_a_phone(page, shown):
    slider_plot(lambda h: plt.plot([0, h]), Slider("h", 1, 2, 1, step=1), alt="A line.")
    plot = play(page, shown[0], "width: 320px; background: #14181e; color: #eee")
    assert plot.evaluate("(plot) => plot.scrollWidth") <= 320
    pixels = np.array(Image.open(io.BytesIO(plot.locator("canvas").screenshot())).convert("L"))
    assert np.median(pixels) < 30 and pixels.max() > 170


def test_trying_the_sliders_finds_a_broken_or_idle_one(shown, monkeypatch):
    monkeypatch.setenv("QUATLESSON_TRY_SLIDERS", "1")
    with pytest.raises(ZeroDivisionError, match="drawn at h = 0"):
        slider_plot(bar, Slider("h", 0, 4, 2), alt="A bar.")
    with pytest.raises(AssertionError, match="'idle' does not change"):
        slider_plot(
            lambda h, _: bar(h), Slider("h", 1, 4, 2), Slider("idle", 0, 1, 0), alt="A bar."
        )
    slider_plot(bar, Slider("h", 1, 4, 2), alt="A bar.")
    assert len(shown) == 1


def test_a_person_gets_fewer_frames_of_a_slow_plot(shown, monkeypatch):
    monkeypatch.setattr(plots, "PATIENCE", 0.01)
    for person in (False, True):
        monkeypatch.setattr(plots, "attended", lambda person=person: person)
        slider_plot(lambda h: (time.sleep(0.005), bar(h)), Slider("h", 1, 9, 1, step=1), alt="Bar.")
    assert [len(data[embed.PLOT_MIME]["sliders"][0]["stops"]) for data, _ in shown] == [9, 3]


def test_sliders_left_with_few_stops_call_python_while_they_can(shown, monkeypatch):
    monkeypatch.setattr(plots, "attended", lambda: True)
    monkeypatch.setattr(plots, "MOST_FRAMES", (4, 4))
    monkeypatch.setenv(embed.DRAWS, "1")
    for high in (3, 90):
        slider_plot(bar, Slider("h", 1, high, 1, step=1), alt="A bar.")
    assert WIDGET_VIEW not in shown[0][0]
    assert WIDGET_VIEW in shown[-1][0] and embed.scene(*shown[-1])

    monkeypatch.setattr(plots, "PATIENCE", 1e-9)
    slider_plot(bar, Slider("h", 1, 90, 1, step=1), alt="A bar.")
    assert WIDGET_VIEW in shown[-1][0] and not embed.scene(*shown[-1])


def test_a_setting_that_nobody_chose_gives_no_warning(shown, recwarn):
    slider_plot(lambda h: plt.plot([0, np.log(h)]), Slider("h", 0, 1, 1, step=1), alt="A line.")
    assert not [warning for warning in recwarn if warning.category is RuntimeWarning]


def test_without_the_extension_an_output_brings_its_own_script(browser, shown, monkeypatch):
    monkeypatch.setattr(output, "attended", lambda: True)
    monkeypatch.delenv(embed.DRAWS, raising=False)
    slider_plot(bar, Slider("h", 1, 2, 1, step=1), alt="A </script> bar.")
    view = View(Aircraft(Turn("z", Slider("θ", 0, 90, 0))), alt='A "jet".')
    html = shown[0][0]["text/html"] + view._repr_mimebundle_()[0]["text/html"]
    for scripts, (pictures, sliders) in {True: (0, 2), False: (2, 0)}.items():
        with browser.new_context(java_script_enabled=scripts) as context:
            page = context.new_page()
            page.set_content(html)
            expect(page.get_by_role("slider")).to_have_count(sliders, timeout=30_000)
            expect(page.locator("img")).to_have_count(pictures)
    monkeypatch.setenv(embed.DRAWS, "1")
    assert "text/html" not in view._repr_mimebundle_()[0]


def test_what_draw_prints_appears_once(shown, capsys):
    slider_plot(lambda h: (print(h), bar(h)), Slider("h", 1, 3, 2, step=1), alt="A bar.")
    assert capsys.readouterr().out == "2.0\n"


def test_mistakes_name_their_cause(shown):
    with pytest.raises(ValueError, match="no figure"):
        show_plot("Nothing.")
    with pytest.raises(ValueError, match="say in words"):
        show_plot("")
    with pytest.raises(TypeError, match="one Slider for each"):
        slider_plot(bar, (0, 4), alt="A bar.")
