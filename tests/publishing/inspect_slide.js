// What is wrong with the slide on show, as a list of sentences. The page is 1280 x 720.
({ smallestText, mostWords }) => {
  const slide = Reveal.getCurrentSlide();
  const page = slide.querySelector(".page");
  const body = page.querySelector(".body");
  const faults = [];
  const shown = (element) => element.checkVisibility({ visibilityProperty: true });
  const brief = (text) => JSON.stringify(text.trim().replace(/\s+/g, " ").slice(0, 40));
  const label = (element) => `${element.className.split(" ")[0]} ${brief(element.textContent.slice(0, 400))}`;

  const texts = (root) => {
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    const found = [];
    while (walker.nextNode()) {
      const node = walker.currentNode;
      if (node.data.trim() && !node.parentElement.closest("mjx-container, script, style")) found.push(node);
    }
    return found;
  };
  const boxOf = (node) => {
    const range = document.createRange();
    range.selectNode(node);
    return range.getBoundingClientRect();
  };
  // The boxes of all that a block draws, which may be larger than the block.
  const ink = (block) => [
    ...texts(block).filter((node) => shown(node.parentElement)).map(boxOf),
    ...[block, ...block.querySelectorAll("mjx-container > svg, img, canvas, table, input, button")]
      .filter(shown).map((element) => element.getBoundingClientRect()),
  ].filter((box) => box.width && box.height);

  const room = body.getBoundingClientRect();
  const frame = page.getBoundingClientRect();
  const blocks = [page.querySelector(".title"), ...body.children].filter(shown);
  const boxes = blocks.map(ink);
  blocks.forEach((block, index) => {
    const most = (measure) => Math.round(Math.max(...boxes[index].map(measure)));
    const wide = most((box) => Math.max(box.right - room.right, room.left - box.left));
    const tall = most((box) => Math.max(box.bottom - (frame.bottom - 34), frame.top - box.top));
    if (wide > 4) faults.push(`overflow: ${wide}px too wide: ${label(block)}`);
    if (tall > 0) faults.push(`overflow: ${tall}px too tall: ${label(block)}`);
    const depth = (a, b) => Math.min(
      Math.min(a.right, b.right) - Math.max(a.left, b.left),
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top),
    );
    for (let other = 0; other < index; other++) {
      if (boxes[index].some((a) => boxes[other].some((b) => depth(a, b) > 4))) {
        faults.push(`overlap: ${label(blocks[other])} and ${label(block)}`);
      }
    }
  });
  for (const element of page.querySelectorAll(".body *:not(mjx-container *)")) {
    const hidden = Math.max(element.scrollWidth - element.clientWidth, element.scrollHeight - element.clientHeight);
    if (hidden > 4 && element.clientHeight > 2 && shown(element) && getComputedStyle(element).overflow !== "visible") {
      faults.push(`overflow: ${hidden}px cut off: ${label(element)}`);
    }
  }

  for (const node of texts(slide)) {
    const where = node.parentElement.closest("aside") ? " in the notes" : "";
    const tex = node.data.match(/\$|\\[a-zA-Z()[\]]|[_^]\{/);
    if (tex && !node.parentElement.closest("code, pre")) {
      faults.push(`raw TeX${where}: ${brief(node.data.slice(tex.index))}`);
    }
  }
  for (const error of slide.querySelectorAll("svg [data-mjx-error]")) {
    faults.push(`maths error: ${error.dataset.mjxError}`);
  }

  const visible = texts(page).filter((node) => shown(node.parentElement));
  const sized = [...visible.map((node) => node.parentElement), ...page.querySelectorAll("mjx-container")];
  for (const element of sized.filter((element) => shown(element) && !element.closest("sub, sup"))) {
    const drawn = element.getBoundingClientRect().width / element.offsetWidth; // under a transform
    const size = parseFloat(getComputedStyle(element).fontSize) * (drawn < 0.9 ? drawn : 1);
    if (size < smallestText) faults.push(`small text: ${size}px: ${brief(element.textContent)}`);
  }
  for (const maths of page.querySelectorAll("[data-mml-node=mstyle][transform*=scale]")) {
    const scale = parseFloat(maths.getAttribute("transform").match(/scale\(([\d.]+)/)[1]);
    const whole = maths.parentElement.closest("[data-mml-node=math], [data-mml-node^=msu], [data-mml-node=mfrac]");
    if (scale < 0.8 && whole.dataset.mmlNode === "math" && maths.querySelectorAll("[data-c]").length > 12) {
      faults.push(`small text: maths shrunk to ${Math.round(100 * scale)}%`);
    }
  }

  const spoken = visible.filter((node) => !node.parentElement.closest(".live, pre, table, .title"));
  const words = spoken.flatMap((node) => node.data.match(/\p{L}[\p{L}'’-]*/gu) ?? []).length;
  if (words > mostWords) faults.push(`too many words: over ${mostWords}`);
  if (!page.querySelector(".title").textContent.trim()) faults.push("no title");
  const drawn = (block) => block.querySelector("mjx-container, img, svg, canvas") || block.textContent.trim();
  if (!page.matches(".cover") && !blocks.slice(1).some(drawn)) faults.push("empty: it opens with only a title");
  for (const image of page.querySelectorAll("img")) {
    if (!image.naturalWidth) faults.push("broken picture");
    if (!image.alt || image.alt.startsWith("<Figure")) faults.push("picture without alt text");
  }
  for (const view of page.querySelectorAll(".view")) {
    if (!view.querySelector(".live")?.childElementCount) faults.push("the 3D view is not live");
    for (const { clientWidth, clientHeight } of view.querySelectorAll("canvas")) {
      const side = Math.min(clientWidth, clientHeight); // a label in it is at most 1/16 of this
      if (side < 290) faults.push(`small text: the 3D view has only ${side}px, and needs 290`);
    }
  }
  return faults;
}
