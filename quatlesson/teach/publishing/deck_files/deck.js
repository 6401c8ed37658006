// Typeset the maths, start reveal.js, and bring each 3D view to life when its slide shows.
(() => {
  const query = new URLSearchParams(location.search);
  const printing = query.has("print-pdf");
  const preview = query.has("receiver"); // one of the small frames in the speaker view

  async function typeset() {
    await MathJax.startup.promise;
    await MathJax.typesetPromise([...document.querySelectorAll(".page")]);
    if (printing || preview) return;
    const notes = [...document.querySelectorAll("aside.notes")];
    // The speaker view gets the notes' HTML but no style sheet, so hidden MathML would show.
    MathJax.startup.document.options.enableAssistiveMml = false;
    await MathJax.typesetPromise(notes);
    for (const note of notes) {
      for (const image of note.querySelectorAll("img")) image.style.maxWidth = "100%";
      for (const line of note.querySelectorAll(".math.display")) {
        line.style.cssText = "display: block; margin: 0.6em 0; overflow-x: auto";
      }
    }
  }

  // A slide with no picture and plenty of room gets larger type.
  function enlarge(body) {
    const slide = body.closest("section");
    const display = slide.style.display;
    slide.style.display = "block";
    body.style.fontSize = "34px"; // now, so that measuring the room lays it out at this size
    const room = body.clientHeight;
    body.style.flex = "none";
    const fits = (size) => {
      body.style.fontSize = size;
      const wide = [...body.querySelectorAll("mjx-container > svg, table")].some(
        (thing) => thing.getBoundingClientRect().width > 0.94 * body.getBoundingClientRect().width,
      );
      return !wide && body.offsetHeight < 0.85 * room && body.scrollWidth <= body.clientWidth;
    };
    body.style.fontSize = fits("34px") ? (fits("38px") ? "38px" : "34px") : "";
    body.style.flex = "";
    slide.style.display = display;
    body.dataset.sized = "";
  }

  // Slides are sized when they are first needed, so that the deck opens sooner.
  function enlargeWithin(part) {
    part.querySelectorAll(".page:not(.cover) > .body:not([data-sized], :has(> .picture, > .view))").forEach(enlarge);
  }

  function mountViews() {
    for (const view of Reveal.getCurrentSlide().querySelectorAll(".body > .view")) {
      if (view.querySelector(".live")) continue;
      const room = view.clientHeight;
      const live = view.appendChild(document.createElement("div"));
      live.className = "live";
      live.toggleAttribute("data-prevent-swipe");
      live.style.setProperty("--ql-view-height", `${room}px`);
      try {
        quatlessonView(live, JSON.parse(view.querySelector("script").textContent));
      } catch (error) {
        live.remove(); // the picture shows instead, and the lecture goes on
        reportError(error);
        continue;
      }
      // Controls that stand under the canvas take their room from it.
      const excess = live.offsetHeight - room;
      const height = live.querySelector("canvas").offsetHeight - excess;
      if (excess > 0) live.style.setProperty("--ql-view-height", `${Math.max(200, height)}px`);
    }
  }

  // A touched slider or canvas keeps the focus and would swallow the clicker's keys. One that
  // was reached with Tab keeps all keys but PageUp and PageDown.
  function guardClicker() {
    let touched = false;
    addEventListener("pointerdown", () => (touched = true), true);
    addEventListener("keydown", (event) => {
      if (event.key === "Tab") touched = false;
      const control = document.activeElement;
      if (!control?.closest(".page") || !(touched || event.key.startsWith("Page"))) return;
      if (event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      event.stopPropagation();
      control.blur();
      document.dispatchEvent(new KeyboardEvent("keydown", event));
    }, true);
    Reveal.on("slidechanged", () => document.activeElement?.closest(".page") && document.activeElement.blur());
  }

  async function start() {
    await Promise.all([...document.fonts].map((font) => font.load()));
    await typeset().catch(reportError);
    if (printing) enlargeWithin(document);
    const laidOut = printing && new Promise((done) => Reveal.on("pdf-ready", done));
    await Reveal.initialize({
      width: 1280,
      height: 720,
      margin: 0,
      maxScale: 8,
      center: false,
      controls: false,
      hash: true,
      hashOneBasedIndex: !preview, // the speaker view counts from 0
      fragmentInURL: true,
      navigationMode: "linear",
      slideNumber: "c/t",
      transition: "none",
      viewDistance: 1, // with no transition, only the slide on show need be laid out
      scrollActivationWidth: null,
      pdfMaxPagesPerSlide: 1,
      pdfSeparateFragments: false,
      plugins: [RevealNotes],
    });
    await laidOut;
    addEventListener("beforeprint", () => enlargeWithin(document));
    Reveal.on("overviewshown", () => enlargeWithin(document));
    Reveal.on("slidechanged", ({ currentSlide }) => enlargeWithin(currentSlide));
    enlargeWithin(Reveal.getCurrentSlide() ?? document);
    if (!printing && !preview) {
      guardClicker();
      Reveal.on("slidechanged", mountViews);
      mountViews();
    }
    document.documentElement.dataset.ready = "";
  }

  start();
})();
