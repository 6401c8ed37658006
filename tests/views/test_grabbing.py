"""Turning a body by mouse, finger and keys, and the challenges that go with it."""

import json

import numpy as np
import pytest
from playwright.sync_api import expect
from views.examples import ROOT, blank_page, drag, look, mount, numbers, on_body

import quatlesson as ql
from quatlesson.views import (
    Aircraft,
    Challenge,
    Direction,
    Frame,
    Gimbals,
    Globe,
    Panel,
    Readout,
    Slider,
    Track,
    Turn,
    Vector,
    embed,
)
from quatlesson.views.scene import build

EULER = Slider("yaw", -180, 180, 0), Slider("pitch", -90, 90, 0), Slider("roll", -180, 180, 0)
Q = Turn("z", EULER[0]) * Turn("y", EULER[1]) * Turn("x", EULER[2])
AXIS = Direction(Slider("round", -180, 180, 90), Slider("up", -90, 90, 60))
ZXZ = [Slider(name, 0, high, 0) for name, high in (("a", 360), ("b", 180), ("c", 360))]


def axis_angle(azimuth, elevation, angle):
    aim = ql.from_euler("ZYX", [azimuth, -elevation, 0], degrees=True)
    half = np.radians(angle) / 2
    return np.array([np.cos(half), *np.sin(half) * ql.rotate(aim, [1, 0, 0])])


def euler(sequence):
    return lambda *angles: ql.from_euler(sequence, angles, degrees=True)


FREE = {
    "Euler": (Aircraft(Q), euler("ZYX")),
    "gimbals": (Gimbals(*EULER), euler("ZYX")),
    "z, x, z": (Frame(Turn("z", ZXZ[0]) * Turn("x", ZXZ[1]) * Turn("z", ZXZ[2])), euler("ZXZ")),
    **{
        f"axis and {high}": (Aircraft(Turn(AXIS, Slider("θ", 0, high, 0))), axis_angle)
        for high in (180, 720)
    },
}
# Press each key in turn; report q and the sliders after each.
PRESS = """async (view, keys) => {
    const number = (node) => parseFloat(node.textContent.replace("−", "-"));
    const all = (selector) => [...view.querySelectorAll(selector)].map(number);
    const seen = [];
    for (const key of keys) {
        const event = new KeyboardEvent("keydown", { key, shiftKey: /^[XYZ]$/.test(key) });
        view.querySelector("canvas").dispatchEvent(event);
        await new Promise(requestAnimationFrame);
        seen.push([all("[aria-label=q] .ql-numbers span"), all(".ql-value")]);
    }
    return seen;
}"""


@pytest.fixture(scope="module")
def page(browser):
    with blank_page(browser, has_touch=True) as page:
        page.add_script_tag(content=embed.source())
        page.evaluate("document.body.style.height = '3000px'")
        yield page


def show(page, *things, camera=(-90, 0)):
    """By default x is to the right, z is up, and the eye looks along y."""
    page.evaluate("scrollTo(0, 0)")
    return mount(page, build(things, "A test.", "z", camera), "width: 800px")


def q_of(view):
    look(view)
    return np.array(numbers(view, "q"))


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", FREE)
def test_keys_turn_a_free_body_through_every_end_stop_with_no_jump(page, name):
    thing, formula = FREE[name]
    view = show(page, thing)
    keys, truth = "y" * 72 + "x" * 40 + "Z" * 40, np.array([1.0, 0, 0, 0])
    for count, (key, (q, sliders)) in enumerate(
        zip(keys, view.evaluate(PRESS, [*keys]), strict=True)
    ):
        axis = np.eye(3)["xyz".index(key.lower())] * (1 if key.islower() else -1)
        truth = ql.multiply(truth, ql.from_axis_angle(axis, 5, degrees=True))
        assert q == pytest.approx(truth, abs=0.02), count  # sliders keep to whole degrees
        assert abs(np.dot(q, formula(*sliders))) == pytest.approx(1, abs=2e-3), count


def test_a_drag_turns_the_body_and_the_background_orbits(page):
    view = show(page, Aircraft(Q))
    canvas, start = view.locator("canvas"), look(view)
    box = canvas.bounding_box()
    drag(canvas, (40, 0), (box["x"] + 10, box["y"] + 10))
    assert look(view) != start and numbers(view, "q") == [1, 0, 0, 0]
    view.get_by_role("button", name="Reset").click()
    canvas.press("Shift+ArrowLeft")
    assert look(view) != start and numbers(view, "q") == [1, 0, 0, 0]

    # The near side follows the pointer: rightward is about +z, and downward about +x.
    for by, axis in (((40, 0), [0, 0, 1]), ((0, 40), [1, 0, 0])):
        view.get_by_role("button", name="Reset").click()
        look(view)
        drag(canvas, by)
        q = q_of(view)
        assert q[1:] @ axis > 0.95 * np.linalg.norm(q[1:]) and q[0] < 0.99
        assert numbers(view, "R") == pytest.approx(ql.to_matrix(q).ravel(), abs=5e-3)


def test_the_nose_goes_where_it_is_pulled(page):
    view = show(page, Aircraft(Q))
    canvas = view.locator("canvas")
    x, y = on_body(canvas)
    for reach in range(200, 0, -20):  # come in from the right, until the pointer is on the nose
        page.mouse.move(x + reach, y)
        if "ql-over" in canvas.get_attribute("class"):
            break
    page.mouse.down()
    page.mouse.move(x, y - 1.5 * reach, steps=3)
    page.mouse.up()
    assert ql.rotate(q_of(view), [1, 0, 0])[2] > 0.9


def test_a_long_drag_reaches_minus_q_and_says_so_until_reset(page):
    view = show(page, Aircraft(Q))
    x, y = on_body(view.locator("canvas"))
    page.mouse.down()
    path = [q_of(view)]
    for step in range(1, 36):
        page.mouse.move(x + 25 * step, y)
        path.append(q_of(view))
    page.mouse.up()
    assert np.vecdot(path[:-1], path[1:]).min() > 0.95
    assert np.min(path, axis=0)[0] < -0.98
    expect(view.get_by_text("would give −q")).to_be_visible()
    view.get_by_role("slider", name="roll").press("ArrowRight")
    assert q_of(view) @ path[-1] > 0.99
    view.get_by_role("button", name="Reset").click()
    assert q_of(view).tolist() == [1, 0, 0, 0]
    expect(view.get_by_text("would give −q")).to_be_hidden()


def test_with_one_slider_the_nose_follows_the_pointer_round_or_to_the_stop(page):
    for high, end in ((180, [-1, 0, 0, 0]), (90, [0.707, 0, 0, 0.707])):
        view = show(page, Aircraft(Turn("z", Slider("θ", -180, high, 0))), camera=(-90, 90))
        box = view.locator("canvas").bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        page.mouse.move(x + 90, y)
        page.mouse.down()
        for angle in np.radians(range(20, 2 * high + 1, 20)):
            page.mouse.move(x + 90 * np.cos(angle), y - 90 * np.sin(angle))
        page.mouse.up()
        assert q_of(view) == pytest.approx(end, abs=0.02)
    view.locator("canvas").press("ArrowLeft")
    expect(view.get_by_role("slider")).to_have_attribute("aria-valuetext", "85°")


def test_a_finger_on_the_body_turns_it_and_elsewhere_scrolls(page):
    view, session = show(page, Aircraft(Q)), page.context.new_cdp_session(page)

    def swipe_up(x, y):
        for k, kind in enumerate(["touchStart", *["touchMove"] * 6, "touchEnd"]):
            points = [] if kind == "touchEnd" else [{"x": x, "y": y - 12 * k}]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
            look(view)

    swipe_up(*on_body(view.locator("canvas")))
    turned = q_of(view)
    assert turned[1] < -0.2 and page.evaluate("scrollY") == 0
    swipe_up(view.locator("canvas").bounding_box()["x"] + 10, 400)
    page.wait_for_function("scrollY > 0")
    assert q_of(view).tolist() == turned.tolist()


def test_a_body_with_a_path_to_keep_to_is_not_grabbed():
    clock = Slider("time", 0, 9, 0, unit="s")
    for things in (
        [Aircraft(Turn("z", 10 * clock))],
        [Aircraft(Turn("z", Track(EULER[0], [0, 90])))],
        [Globe(Q), Frame(Q, at=[1, 0, 0])],
        [Aircraft(), Vector(Q.rotate([1, 0, 0]))],
    ):
        assert "body" not in build(things, "A test.", "z", None)["panels"][0]


def test_a_challenge_counts_down_minds_the_sign_and_is_met(page):
    view = show(page, Aircraft(Q), Challenge("Roll over.", Q, [0, 1, 0, 0]))
    said = view.get_by_role("status").locator(".ql-said")
    expect(said).to_have_text("180° to go")
    view.evaluate(PRESS, ["X"] * 36)
    expect(said).to_contain_text("opposite sign")
    view.evaluate(PRESS, ["X"] * 70 + ["y"])
    expect(said).to_have_text("12° to go")
    drag(view.locator("canvas"), (0, -3))  # let go nearby, it settles on the goal
    expect(said).to_contain_text("✓")
    assert numbers(view, "q") == [0, 1, 0, 0]


@pytest.mark.parametrize(
    ("value", "goal"),
    [(Q.to_matrix(), [[0, 0, 1], [0, 1, 0], [-1, 0, 0]]), (Q.rotate([2, 0, 0]), [0, 0, -2])],
)
def test_a_matrix_or_a_vector_can_be_the_goal(page, value, goal):
    view = show(page, Aircraft(Q), Challenge("Nose down.", value, goal))
    said = view.get_by_role("status").locator(".ql-said")
    expect(said).to_have_text("90° to go")
    view.get_by_role("slider", name="pitch").press("End")
    expect(said).to_contain_text("✓")


def test_a_faulty_challenge_names_its_fault():
    for arguments, words in (
        ((Q, Q, [1, 0, 0, 0]), "in words"),
        (("Go.", Q, [1, 0, 0]), "Expected a quaternion"),
        (("Go.", Q, [0, 0, 0, 0]), "got zero"),
        (("Go.", EULER[0], 3), "not a number"),
        (("Go.", Q.to_matrix(), np.diag([1, 1, -1])), "rotation matrix"),
        (("Go.", Q, [1, 0, 0, 0], 0), "between 0 and 90"),
    ):
        with pytest.raises((TypeError, ValueError), match=words):
            Challenge(*arguments)
    challenge = Challenge("Go.", Q, [0, 1, 0, 0])
    with pytest.raises(ValueError, match="moves with the picture's sliders"):
        build([Aircraft(), Readout("n", AXIS), challenge], "A test.", "z", None)
    with pytest.raises(TypeError, match="to the View itself"):
        Panel("Left", Aircraft(Q), challenge)


def beyond_reach(page, scene):
    """The challenges that are met at the start, or that no setting of the sliders meets."""
    script = """(scene) => (scene.challenges ?? []).filter(({ value, goal, within }) => {
        const [steps, specs] = [parse(scene.steps), scene.sliders];
        const [start, all] = [specs.map((spec) => spec.start), range(specs.length)];
        const pair = (values) => [value, goal].map((step) => evaluator(steps, values)(step));
        const keep = (k, x) => clamp(x, specs[k].low, specs[k].high);
        const laps = scene.panels.some((panel) => panel.body) && pair(start)[1].length === 4;
        const reached = (sign) => spread(specs, start, all).some((from) => {
            const signed = (values) => pair(values).map((x, k) => times(k ? sign : 1, x));
            const { values } = descend((values) => minus(...signed(values)), from, all, keep);
            return degreesApart(...signed(values)) <= within;
        });
        return degreesApart(...pair(start)) <= within || !(reached(1) || (laps && reached(-1)));
    }).map((challenge) => challenge.text)"""
    return page.evaluate(script, scene)


def test_every_challenge_of_the_lessons_can_be_met(page):
    q = Turn("z", EULER[0])
    goals = {"fair": [0, 0, 0, 1], "done": [1, 0, 0, 0], "hopeless": [0, 1, 0, 0]}
    things = [Aircraft(q), *(Challenge(text, q, goal) for text, goal in goals.items())]
    assert beyond_reach(page, build(things, "A test.", "z", None)) == ["done", "hopeless"]
    for lesson in sorted(ROOT.glob("notebooks/*.ipynb")):
        for cell in json.loads(lesson.read_text(encoding="utf-8"))["cells"]:
            for data in (output.get("data", {}) for output in cell.get("outputs", [])):
                if "challenges" in data.get(embed.MIME, {}):
                    assert beyond_reach(page, data[embed.MIME]) == [], lesson.name
