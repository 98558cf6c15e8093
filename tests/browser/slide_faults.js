// Shows one slide with all its fragments, and lists what would be wrong with it on a projector.
async ([number, leastTextShare]) => {
  Reveal.slide(number, 0, 999);
  const slide = Reveal.getCurrentSlide();
  const frame = () => new Promise(requestAnimationFrame);
  const plot = slide.querySelector(".mg-plot");
  for (let i = 0; plot && i < 600 && plot.querySelector("svg")?.width.baseVal.value !== plot.clientWidth; i++) await frame();
  await document.fonts.ready;
  await frame();

  const faults = [];
  const shown = (selector) =>
    [...slide.querySelectorAll(selector)].filter((e) => e.checkVisibility() && !e.closest("mjx-assistive-mml"));
  const box = (element) => element.getBoundingClientRect();
  const inside = (a, b) => a.left > b.left - 1 && a.right < b.right + 1 && a.top > b.top - 1 && a.bottom < b.bottom + 1;
  const name = (element) => (element.closest("mjx-container") ?? element).textContent.slice(0, 40) || element.tagName;

  if (!inside(box(slide), { left: 0, top: 0, right: innerWidth, bottom: innerHeight })) faults.push("off the screen");
  for (const element of shown("h1, h2, p, li, table, pre, img, svg, canvas, mjx-math, select, input, button, dl, .mg-step, .mg-legend, .mg-plot text"))
    if (box(element).width && !inside(box(element), box(slide))) faults.push(`overflows: ${name(element)}`);
  for (const formula of shown(".mg-step mjx-math, .mg-poll li mjx-math"))
    if (box(formula).right > box(formula.closest(".mg-step, li")).right) faults.push(`too wide: ${name(formula)}`);
  for (const picture of shown(".mg-pinned img"))
    if (shown(".mg-step").some((step) => box(step).top < box(picture).bottom - 1)) faults.push("the diagram covers an equation");
  const [controls, readouts] = shown(".mg-controls, .mg-readouts");
  if (controls && box(controls).bottom > box(readouts).top) faults.push("the read-outs cover the controls");
  if (plot && !plot.querySelector(".trace")) faults.push("the explorer is blank");
  if (slide.querySelector(".fragment:not(.visible)")) faults.push("a fragment stays hidden");

  for (const error of slide.querySelectorAll("mjx-merror, merror, mtext[mathcolor=red]")) faults.push(`bad TeX: ${name(error)}`);
  const walker = document.createTreeWalker(slide, NodeFilter.SHOW_TEXT);
  for (let text; (text = walker.nextNode()); ) {
    const parent = text.parentElement;
    if (!text.data.trim() || parent.closest("script, style, mjx-container, math, option")) continue;
    if (/\$|\\[([a-z]|\*\*/.test(text.data) && !parent.closest("pre")) faults.push(`not rendered: ${text.data}`);
    const pixels = parseFloat(getComputedStyle(parent).fontSize) * Reveal.getScale();
    if (parent.checkVisibility() && pixels < leastTextShare * innerHeight) faults.push(`${pixels} px: ${text.data}`);
  }
  // A figure's lettering is outlines, 9.5 points high at the least.
  for (const svg of shown(".mg-figure svg"))
    if ((9.5 * box(svg).width) / svg.viewBox.baseVal.width < 0.95 * leastTextShare * innerHeight) faults.push("a small figure");
  return faults;
}
