// What is wrong with the site's page on show, as a list of sentences. Given the `html` of another
// page, it checks that instead, and parses its maths without drawing it, which is far quicker.
(html) => {
  const faults = new Set();
  const errors = (window.errorsByTex ??= new Map());
  const page = html ? new DOMParser().parseFromString(html, "text/html") : document;
  for (const maths of html ? page.querySelectorAll(".math") : []) {
    const tex = maths.textContent.trim().match(/^\\[([]([^]*)\\[)\]]$/)?.[1];
    if (!tex) continue;
    if (!errors.has(tex)) errors.set(tex, MathJax.tex2mml(tex).match(/data-mjx-error="([^"]*)"/)?.[1]);
    if (errors.get(tex)) faults.add(`maths error: ${errors.get(tex)}`);
    maths.replaceChildren();
  }
  const walker = page.createTreeWalker(page.body, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const { data, parentElement } = walker.currentNode;
    const tex = data.match(/\$|\\[a-zA-Z()[\]]|[_^]\{/);
    if (tex && !parentElement.closest("mjx-container, script, style, code, pre")) {
      faults.add(`raw TeX: ${data.slice(tex.index, tex.index + 40)}`);
    }
  }
  for (const error of page.querySelectorAll("[data-mjx-error]")) {
    faults.add(`maths error: ${error.getAttribute("data-mjx-error")}`);
  }
  for (const image of page.querySelectorAll("article img")) {
    if (!image.alt) faults.add("picture without alt text");
  }
  for (const part of page.querySelectorAll("[src], link[href]")) {
    const address = part.getAttribute("src") ?? part.getAttribute("href");
    if (/^(https?:)?\/\//.test(address)) faults.add(`outside request: ${address}`);
  }
  if (!page.querySelector(".bd-article-container > footer")) faults.add("a tag is left open or closed twice");
  if (html) return [...faults];
  for (const view of page.querySelectorAll(".ql-view-output")) {
    if (!view.querySelector("canvas")) faults.add("a 3D view is not live");
  }
  if (page.documentElement.scrollWidth > innerWidth) faults.add("the page scrolls sideways");
  return [...faults];
}
