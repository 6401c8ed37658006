// The formulas of the page on show that a reader would miss part of, or could not make out.
async (width) => {
  for (const fold of document.querySelectorAll("article details:not(.hide)")) fold.open = true;
  for (const start = performance.now(); document.documentElement.dataset.fitted !== `${width}`; ) {
    if (performance.now() > start + 120_000) return ["the formulas were never fitted"];
    await new Promise(requestAnimationFrame);
  }
  // The sidebar slides in, and the page is fitted again a frame after it stops. So are opened folds.
  document.getAnimations().forEach((animation) => animation.finish());
  for (const _ of [1, 2]) await new Promise((done) => setTimeout(() => requestAnimationFrame(done)));
  const faults = [];
  const drawings = (root) => [...root.querySelectorAll("mjx-container > svg")].filter((svg) => svg.checkVisibility());
  for (const { math, typesetRoot } of MathJax.startup.document.math) {
    if (!typesetRoot.closest("article") || !typesetRoot.parentElement.checkVisibility()) continue;
    const fault = (words) => faults.push(`${words}: ${math.slice(0, 70)}`);
    const shown = drawings(typesetRoot.parentElement);
    if (!shown.length) fault("not drawn");
    if (typesetRoot.parentElement.querySelector(".ql-broken:empty")) fault("could not be broken");
    if (typesetRoot.parentElement.matches(".ql-wide")) {
      // Brackets aside, which may be drawn in another way, the pieces hold the whole's characters.
      const characters = (svgs) => svgs.flatMap((svg) => [...svg.querySelectorAll("[data-c]")])
        .map((glyph) => String.fromCodePoint(parseInt(glyph.dataset.c, 16))).join("").replace(/[^\p{L}\d=+−]/gu, "");
      if (characters(shown) !== characters([typesetRoot.querySelector("svg")])) fault("changed by breaking");
    }
    for (const svg of shown) {
      const box = svg.getBoundingClientRect();
      const size = (parseFloat(getComputedStyle(svg).fontSize) * box.width) / svg.width.baseVal.value;
      if (size < 11.9) fault(`only ${size.toFixed(1)} px`);
      for (let outer = svg.parentElement; outer; outer = outer.parentElement) {
        if (getComputedStyle(outer).overflowX === "visible" && outer !== document.body) continue;
        const edge = outer.getBoundingClientRect();
        const cue = getComputedStyle(outer, "::before").content.includes("Scroll") && outer.tabIndex === 0;
        if (box.left < edge.left - 1.5 || (box.right > edge.right + 1.5 && !cue)) fault("cut off");
        if (cue) break;
      }
    }
  }
  if (document.documentElement.scrollWidth > innerWidth) faults.push("the page scrolls sideways");
  return [...new Set(faults)];
}
