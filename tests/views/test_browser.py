"""The live view with no kernel: its maths against Python's, its controls, and its layout."""

import json

import numpy as np
import pytest
from playwright.sync_api import expect
from views.examples import (
    LOOK,
    NAMES,
    ROOT,
    blank_page,
    look,
    mount,
    numbers,
    scene_of,
    views,
    worked_out,
)

import quatlesson as ql
from quatlesson.views import Direction, Frame, Readout, Slider, Track, Turn, View, embed
from quatlesson.views.labels import figures, place, runs
from quatlesson.views.program import OPERATIONS, evaluator
from quatlesson.views.sketch import Sketch
from quatlesson.views.steps import Steps

SLIDE = "width: 1180px; font-size: 22px; --ql-view-height: 340px"
EVALUATE = """([lines, settings]) => settings.map((sliders) => {
    const value = evaluator(parse(lines), sliders);
    return lines.map((_, index) => value(index, 0.37));
})"""
# The middle counts too: the two ends of a whole turn look alike.
SWEEP = """async (view, look) => {
    const [start, sweeps] = [await look(view), []];
    for (const input of view.querySelectorAll("input[type=range]")) {
        sweeps.push([]);
        for (const share of [0, 1, 0.4]) {
            input.value = Math.round(share * input.max);
            input.dispatchEvent(new Event("input"));
            sweeps.at(-1).push([await look(view), view.innerText]);
        }
        view.querySelector(".ql-reset").click();
    }
    return [start, sweeps];
}"""


@pytest.fixture(scope="module")
def insides(browser):
    """A page in which the script's own functions can be called."""
    with blank_page(browser) as page:
        page.add_script_tag(content=embed.source())
        yield page


@pytest.fixture
def page(browser):
    with blank_page(browser) as page:
        yield page


def test_rotation_maths_agrees_with_the_numerics(insides):
    sliders = [Slider(name, -720, 720, 0) for name in ("azimuth", "elevation", "angle")]
    p, v = [0.5, -1.5, 2, 0.25], [0.3, -2, 1.1]
    q = Turn(Direction(*sliders[:2]), sliders[2])
    lives = [q, q * p, p * q, q.conjugate(), (q * p).rotate(v), q.transform(v)]
    lives += [(p * q).to_matrix(), q.to_dcm(), q.angle()]
    lives += [(q * p).to_rotvec(), (q * p).stereographic(), q.dot(p)]
    steps = Steps(lives)
    indices = [steps.index(live) for live in lives]
    hard = [[a, e, angle] for a, e in ((0, 0), (90, 90)) for angle in (0, 1e-9, 180, 360, 720)]
    settings = np.vstack([hard, np.random.default_rng(1).uniform(-720, 720, (40, 3))])
    found = worked_out(insides, EVALUATE, [list(steps.lines), settings.tolist()])

    a, e, angle = np.radians(settings.T)
    axis = np.column_stack([np.cos(e) * np.cos(a), np.cos(e) * np.sin(a), np.sin(e)])
    q = ql.exp(np.column_stack([0 * angle, axis * angle[:, None] / 2]))
    qp, pq = ql.multiply(q, p), ql.multiply(p, q)
    expected = [q, qp, pq, ql.conjugate(q), ql.rotate(qp, v), ql.transform(q, v)]
    expected += [ql.to_matrix(pq), ql.to_dcm(q), np.degrees(ql.angle_between(q, [1, 0, 0, 0]))]
    w, v = np.split(ql.normalize(qp), [1], axis=1)
    expected += [np.degrees(ql.to_rotvec(qp)), v / (1 + w), q @ p]
    for index, truth in zip(indices, expected, strict=True):
        got = [row[index] for row in found]
        np.testing.assert_allclose(got, truth.reshape(len(got), -1), rtol=0, atol=1e-11)


def test_every_step_agrees_with_python(insides):
    random, tried = np.random.default_rng(2), set()
    t = Slider("t", -1, 2, 0)
    rough = [Readout("r", Track(t, random.normal(size=(7, *n)))) for n in ((), (3,), (4,), (3, 3))]
    for view in (*views().values(), View(Frame(), *rough, alt="Rough tracks.")):
        scene = scene_of(view)
        low, high = np.array([[s["low"], s["high"]] for s in scene["sliders"]]).T
        settings = np.vstack([low, high, random.uniform(low, high, (4, len(low)))]).tolist()
        found = worked_out(insides, EVALUATE, [scene["steps"], settings])
        for sliders, values in zip(settings, found, strict=True):
            value = evaluator(scene["steps"], sliders, 0.37)
            truth = np.concatenate([value(index) for index in range(len(values))])
            np.testing.assert_allclose(np.concatenate(values), truth, rtol=0, atol=1e-10)
        tried |= {step.split()[0] for step in scene["steps"]}
    assert tried >= set(OPERATIONS) - {"angle"}  # which the test above covers


@pytest.mark.parametrize("name", NAMES)
def test_static_picture_has_the_same_marks_as_the_live_one(insides, name):
    scene = scene_of(views()[name])
    script = """(scene) => {
        const value = evaluator(parse(scene.steps), scene.sliders.map((spec) => spec.start));
        const all = { items: scene.panels.flatMap((panel) => panel.items) };
        const sketch = new Sketch(scene, all, value, scene.camera, 400, 360, 14);
        const labels = sketch.labels.map((label) => ({ ...label, half: [20, 9] }));
        return [sketch.marks, labels, place(labels, sketch.busy, 400, 360, 14)];
    }"""
    marks, labels, centres = worked_out(insides, script, scene)
    shapes = [shape for panel in scene["panels"] for shape in panel["items"]]
    ours = Sketch(scene, {"items": shapes}, 400, 360, 14)

    def table(marks):  # in a fixed order, since faces at equal depth may be drawn in either
        rows = [
            (m.get("fill", ""), m.get("stroke", ""), m.get("alpha", 1), len(m["points"]))
            + tuple(np.round([*np.mean(m["points"], axis=0)[:2], m.get("shade", 1)], 6).round(2))
            + (round(m.get("width", 0) + 1e-7, 3), round(m.get("fade", 0) + 1e-7, 3))
            for m in marks
        ]
        return sorted(rows)

    assert table(marks) == table(ours.marks)
    assert [label["text"] for label in labels] == [label["text"] for label in ours.labels]
    boxes = [label | {"half": (20, 9)} for label in ours.labels]
    busy = np.vstack([np.empty((0, 3)), *ours.busy])
    np.testing.assert_allclose(centres, place(boxes, busy, 400, 360, 14))


def test_text_agrees_with_python(insides):
    texts, values = (
        ["q_AB", "ω_{b, 1} x_", "v′_B", "a_b_c r_⊥"],
        [-0.0004, -1.2345678, 0, 3e7, -2e15],
    )
    assert insides.evaluate("(texts) => texts.map(runs)", texts) == [
        [list(run) for run in runs(text)] for text in texts
    ]
    shown = insides.evaluate("(values) => values.map((value) => figures(value, 3))", values)
    assert shown == [figures(value, 3) for value in values]


@pytest.mark.parametrize("name", NAMES)
def test_nothing_is_clipped_and_no_labels_overlap_from_any_side(insides, name):
    script = """(scene) => {
        const [faults, steps, width, height] = [[], parse(scene.steps), 330, 300];
        for (const k of range(24)) {
            const share = (j) => ((k * (5 + 6 * j)) % 24) / 23;
            const value = evaluator(steps, scene.sliders.map((s, j) => s.low + (s.high - s.low) * share(j)));
            const camera = [45 * k, 180 * share(4) - 90];
            const { marks, labels, busy } = new Sketch(scene, scene.panels.at(-1), value, camera, width, height, 16);
            const outside = ([x, y], [a, b] = [0, 0]) => !(x >= a && x <= width - a && y >= b && y <= height - b);
            if (marks.some((mark) => mark.points.some((point) => outside(point)))) faults.push(["mark", k]);
            const context = document.createElement("canvas").getContext("2d");
            labels.forEach((label) => typeset(context, label, 16, "sans-serif"));
            place(labels, busy, width, height, 16).forEach((centre, i, centres) => {
                const meets = (other, j) => j < i && [0, 1].every(
                    (n) => Math.abs(other[n] - centre[n]) < labels[i].half[n] + labels[j].half[n]);
                if (outside(centre, labels[i].half) || centres.some(meets)) faults.push([labels[i].text, k]);
            });
        }
        return faults;
    }"""  # noqa: E501
    assert worked_out(insides, script, scene_of(views()[name])) == []


def test_mouse_keyboard_and_reset(page):
    view = mount(page, scene_of(views()["aircraft"]))
    seen = [look(view)]
    start = ql.from_euler("ZYX", [30, 20, 0], degrees=True)
    assert numbers(view, "q") == pytest.approx(start, abs=6e-4)

    for keys in (
        ["Tab", "Shift+ArrowLeft"],
        ["Shift+ArrowUp"],
        ["Tab", "ArrowRight"],
        ["Tab", "End"],
    ):
        for key in keys:
            page.keyboard.press(key)
        seen.append(look(view))
    page.mouse.move(60, 30)
    page.mouse.down()
    page.mouse.move(110, 50)
    page.mouse.up()
    seen.append(look(view))
    page.mouse.move(200, 200)
    assert look(view) == seen[-1], "the picture follows a mouse that is not pressed"
    assert len({tuple(picture) for picture in seen}) == len(seen)
    moved = ql.from_euler("ZYX", [31, 90, 0], degrees=True)
    assert numbers(view, "R") == pytest.approx(ql.to_matrix(moved).ravel(), abs=6e-4)
    expect(view.get_by_role("slider", name="pitch")).to_have_attribute("aria-valuetext", "90°")

    view.get_by_role("button", name="Reset").press("Enter")
    assert look(view) == seen[0]
    assert numbers(view, "q") == pytest.approx(start, abs=6e-4)


def test_a_whole_turn_reads_minus_one(page):
    view = mount(page, scene_of(views()["sweep"]))
    for angle, w in ((0, 1), (360, -1), (720, 1)):
        view.get_by_role("slider", name="θ").fill(str(angle))
        look(view)
        assert numbers(view, "q") == [w, 0, 0, 0]
        assert "−0.000" not in view.inner_text()


def test_play_runs_to_the_end_stops_and_can_be_paused(page):
    view = mount(page, scene_of(views()["trajectory"]))
    play, slider = view.get_by_role("button", name="Play time"), view.get_by_role("slider")
    slider.fill("97")
    play.click()
    expect(slider).to_have_attribute("aria-valuetext", "10.0\u00a0s", timeout=30_000)
    expect(play).to_have_attribute("aria-pressed", "false", timeout=30_000)
    end = look(view)
    play.evaluate("async (b) => { b.click(); await new Promise(requestAnimationFrame); b.click() }")
    assert int(slider.input_value()) < 97
    assert end != look(view) == look(view)


@pytest.mark.parametrize(
    "darken",
    [
        lambda page: page.add_style_tag(content="body { background: #111; color: #eee }"),
        lambda page: page.add_style_tag(content="body { background: oklch(20% 0 0); color: #eee }"),
        lambda page: page.emulate_media(color_scheme="dark"),
    ],
    ids=["page style", "modern colour", "system preference"],
)
def test_theme_follows_the_page(page, darken):
    page.add_style_tag(content=":root { color-scheme: light dark }")
    view = mount(page, scene_of(views()["aircraft"]))
    light = look(view)
    expect(view).to_have_attribute("data-theme", "light")
    darken(page)
    expect(view).to_have_attribute("data-theme", "dark", timeout=30_000)
    assert look(view) != light


def test_fits_a_slide_and_a_phone_and_is_sharp(browser):
    with blank_page(browser, device_scale_factor=2) as page:
        for name, made in views().items():
            assert mount(page, scene_of(made), SLIDE).bounding_box()["height"] <= 560, name
            view = mount(page, scene_of(made), "width: 320px")
            assert view.evaluate("(view) => view.scrollWidth") <= 320, name
            assert view.locator("canvas").first.evaluate("(c) => c.width / c.clientWidth") == 2


def test_a_view_mounted_while_hidden_draws_when_shown(page):
    view = mount(page, scene_of(views()["globe"]), "display: none")
    assert look(view) == [0]
    page.evaluate("document.querySelector('#host').style.display = 'block'")
    page.wait_for_function("document.querySelector('canvas').width > 300")
    assert look(view) != [0]


def idle_sliders(page, scene):
    """Drive each slider to both ends; return those that changed no picture."""
    out_of_sight = "margin-top: 200vh"  # it is still drawn, but the browser need not show it
    view = mount(page, scene, f"width: 700px; --ql-view-height: 200px; {out_of_sight}")
    start, sweeps = view.evaluate(f"(view) => ({SWEEP})(view, {LOOK})")
    idle = []
    for spec, seen in zip(scene["sliders"], sweeps, strict=True):
        for _, text in seen:
            assert not {"NaN", "Infinity"} & set(text.replace("−", " ").split())
        idle += [spec["label"]] * all(picture == start for picture, _ in seen)
    return idle


def test_the_walk_finds_an_idle_slider(page):
    q = Turn("z", Slider("used", 0, 360, 0))
    view = View(Frame(q), Readout("a", Slider("idle", 0, 1, 0)), alt="A frame.")
    assert idle_sliders(page, scene_of(view)) == ["idle"]


@pytest.mark.parametrize("lesson", sorted(ROOT.glob("notebooks/??_*.ipynb")), ids=lambda p: p.stem)
def test_every_slider_of_a_lesson_works_at_both_ends(insides, lesson):
    cells = json.loads(lesson.read_text(encoding="utf-8"))["cells"]
    outputs = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    scenes = [data[embed.MIME] for data in outputs if embed.MIME in data]
    assert any("image/png" in data for data in outputs), "the lesson was saved without pictures"
    for scene in scenes:
        assert idle_sliders(insides, scene) == [], scene["alt"]
        assert insides.errors == [], scene["alt"]
