"""`quatlesson site` on an instructor's own small course."""

import pytest
from publishing.browsing import formula_faults, offline_page, open_page, page_faults
from publishing.samples import code, equation, plot, png, save, text

from quatlesson.cli import main
from quatlesson.course.errors import UserError
from quatlesson.teach.publishing.site import write_site

MASTER = "secret_answer = 42  ### BEGIN SOLUTION"
PROSE = """## Awkward Markdown

[next](02_plain.ipynb#A-Section), [homework](../exercises/hw01.ipynb),
[master](../exercises/source/hw01/hw01.ipynb), [checks](../exercises/checks/hw01.py)
$$a
+ [b](c)$$

| Norm | Code |
|---|---|
| $|q|$ | `[x](y)` |

![A box](box.png)
"""
HOW_TO_WORK = "Run the set-up cell first. In each problem, replace `...`, as often as you like. "
MATRIX = r"\begin{bmatrix} %s \end{bmatrix}"
FOLDED = "<details><summary>Why $2$?</summary>\n\nBecause $1 + 1 = 2$.\n\n</details>"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    course = tmp_path_factory.mktemp("mon cours")
    collapsed = code(plot())
    collapsed.metadata.jupyter = {"source_hidden": True}
    save(
        course / "notebooks/01_sample.ipynb",
        text(PROSE, "slide"),
        text("Before.\n\n## A turn\n\n**Predict.** Is $1 + 1$ two?", None, ["question"]),
        text(FOLDED, "fragment", ["answer"]),
        code(equation("a < b", name="Order & size", definitions=["b = 2"])),
        code(equation("a < 2b", name="Twice", definitions=["b = 2"])),
        text("Press the key.", None, ["jupyter"]),
        code(equation("c = d")),
        collapsed,
    )
    (course / "notebooks/box.png").write_bytes(png())
    plain = [text("## A Section"), text(r"Bad: $\nonsense$ and \frac{1}{2}"), code(plot(alt=""))]
    save(course / "notebooks/02_plain.ipynb", *plain, heading="# 02 · No slides")
    terms = [f"a_{{{n}}} b" for n in range(24)]
    total, row = " + ".join(terms), " & ".join(terms)
    long = [rf"So ${total}$.", rf"$$s = 2\left({total}\right) = t$$", f"$${MATRIX % row}$$"]
    save(course / "notebooks/03_long.ipynb", *map(text, long), heading="# 03 · Long")
    save(course / "notebooks/16_more.ipynb", text("More.", "slide"), heading="# 16 · More")
    homework = [text(HOW_TO_WORK + "Solve it."), text("## Before you hand in\n\nRestart Kernel.")]
    save(course / "exercises/hw01.ipynb", *homework, heading="# Homework 1")
    save(course / "exercises/source/hw01/hw01.ipynb", text(MASTER))
    (course / "exercises/checks").mkdir()
    (course / "exercises/checks/hw01.py").write_text(MASTER, encoding="utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(course)
        patch.setattr(
            "quatlesson.teach.publishing.site.reference_pages", dict
        )  # slow; tested elsewhere
        assert main(["site", "--out", "site"]) == 0
    return course / "site"


def read(path):
    return path.read_text(encoding="utf-8")


def test_links_lead_to_pages_and_never_to_masters(site):
    page = read(site / "notebooks/01_sample.html")
    assert 'href="02_plain.html#a-section"' in page
    assert 'href="../exercises/hw01.html"><span class="std std-doc">homework' in page
    assert "master, checks" in page
    assert not any(b"secret_answer" in p.read_bytes() for p in site.rglob("*") if p.is_file())


def test_answer_is_folded_and_all_maths_is_typeset(browser, site):
    with offline_page(browser) as page:
        open_page(page, (site / "notebooks/01_sample.html").as_uri())
        assert page_faults(page) == []
        assert page.locator("article mjx-container").count() == 8
        assert page.locator("article img:visible").count() == 2
        answer = page.locator("article details p mjx-container")
        assert not answer.is_visible()
        held = page.locator("article details p .math")
        assert held.text_content().endswith(".")
        assert held.evaluate("(maths) => getComputedStyle(maths).whiteSpace") == "nowrap"
        assert page.locator("div.math:has(.ql-result)").count() == 2  # of three
        assert page.locator(".ql-question").inner_text().startswith("Predict.")
        page.locator("article summary").first.click()
        assert answer.is_visible()
        assert page.locator("article .cell_input:visible").count() == 3  # of four


def test_page_detectors_fire(browser, site):
    with offline_page(browser) as page:
        open_page(page, (site / "notebooks/02_plain.html").as_uri())
        for html in (None, read(site / "notebooks/02_plain.html")):
            kinds = [fault.partition(":")[0] for fault in page_faults(page, html)]
            assert sorted(kinds) == ["maths error", "picture without alt text", "raw TeX"]


def test_formula_sheet_takes_only_named_identities(site):
    sheet = read(site / "formulas.html")
    assert r'<p>Order &amp; size</p><span class="math display">\[a &lt; b\]' in sheet
    assert "c = d" not in sheet
    assert sheet.count("b = 2") == 1 and sheet.index("b = 2") < sheet.index("Order")


def test_cell_for_jupyter_is_left_out(site):
    assert "Press the key" not in read(site / "notebooks/01_sample.html")


def test_homework_page_does_not_say_to_run_cells(site):
    page = read(site / "exercises/hw01.html")
    assert "<p>Solve it.</p>" in page and "Restart Kernel" not in page


def test_lessons_from_16_on_are_listed_under_part_two(site):
    sidebar, article = read(site / "index.html").split("</article>")[0].split("<article")
    for contents in (sidebar, article, read(site / "slides/index.html")):
        before, after = contents.split(">Part two: attitude at work<", 1)
        assert "01_sample.html" in before and "16_more.html" not in before
        assert "16_more.html" in after and "01_sample.html" not in after


def test_long_formulas_break_or_scroll_and_the_detector_fires_if_not(browser, site):
    with offline_page(browser) as page:
        open_page(page, (site / "notebooks/03_long.html").as_uri())
        assert formula_faults(page) == []
        assert page.locator(".ql-scrolls").count() == 1
        page.locator(".ql-scrolls").press("ArrowRight")
        page.wait_for_function("() => document.querySelector('.ql-scrolls').scrollLeft > 0")
        page.add_style_tag(content=".ql-scrolls::before { content: none }")
        assert "at 390 px, cut off" in formula_faults(page)[0]


def test_lesson_without_slides_gets_a_page_and_no_deck(site):
    decks = {path.stem for path in (site / "slides").iterdir()}
    assert decks == {"index", "01_sample", "16_more"}
    assert "../slides/" not in read(site / "notebooks/02_plain.html")


def test_master_in_place_of_a_student_copy_is_refused(tmp_path):
    save(tmp_path / "notebooks/01_sample.ipynb")
    save(tmp_path / "exercises/hw01.ipynb", text(MASTER))
    with pytest.raises(UserError, match="hw01.ipynb holds solutions"):
        write_site(tmp_path, tmp_path / "site")
    assert not (tmp_path / "site").exists()
