// A note beside a formula says what its symbols mean, and one beside an equation's number shows the equation.
(() => {
  "use strict";
  const { element, button, typeset, lookup } = window.mg1edu;
  const REFERENCE = 'a[href*="#equation-"]:not(.headerlink)';
  const TARGETS = `article ${REFERENCE}, article .mg-explained`;
  const PAUSE = 350; // ms, so that a pointer on its way elsewhere opens nothing
  const note = element("div", { className: "mg-lookup", id: "mg-lookup", role: "note", hidden: true });
  let [owner, pinned, timer, byTouch] = [null, false, 0, false];

  const symbolsOf = (formula) => formula.className.match(/mg-symbols-([\d-]+)/)[1].split("-").map(Number);
  const equationOf = (link) => link.matches(REFERENCE) && lookup.equations[decodeURIComponent(link.hash.slice(1))];

  function meanings(symbols) {
    const rows = symbols.flatMap((n) => lookup.symbols[n].map((innerHTML, i) => element(i ? "dd" : "dt", { innerHTML })));
    return rows.length ? [element("dl", {}, ...rows)] : [];
  }

  function contentFor(target) {
    if (!target.matches(REFERENCE)) return meanings(symbolsOf(target));
    const equation = equationOf(target);
    if (!equation) return [];
    const place = [...new Set([equation.where[0], equation.where.at(-1)])].join(": ");
    const link = element("a", { href: target.href, tabIndex: -1 }, `${target.textContent}, in ${place}`);
    return [element("p", {}, link), element("div", { className: "math" }, `\\[${equation.tex}\\]`), ...meanings(equation.symbols)];
  }

  // The note goes below its target, or above if it lacks room below and has more above. It is fixed by the edge
  // nearest the target, since typesetting changes its height.
  function place() {
    const { left, top, bottom } = owner.getBoundingClientRect();
    const [width, height] = [document.documentElement.clientWidth, innerHeight];
    if (bottom < 0 || top > height) return hide();
    const below = height - bottom >= Math.min(top, 320);
    Object.assign(note.style, {
      left: `${Math.max(8, Math.min(left, width - note.offsetWidth - 8))}px`,
      top: below ? `${bottom + 4}px` : "",
      bottom: below ? "" : `${height - top + 4}px`,
      maxHeight: `${(below ? height - bottom : top) - 12}px`,
    });
  }

  function show(target, content = contentFor(target)) {
    hide();
    if (!content.length) return;
    owner = target;
    note.replaceChildren(...content);
    note.hidden = false;
    owner.setAttribute("aria-describedby", note.id);
    place();
    typeset(note);
  }

  function hide() {
    clearTimeout(timer);
    if (!owner) return;
    if (note.contains(document.activeElement)) owner.focus({ preventScroll: true });
    window.MathJax?.typesetClear?.([note]);
    owner.removeAttribute("aria-describedby");
    [owner, pinned, note.hidden] = [null, false, true];
    note.removeAttribute("tabindex");
  }

  function toggle(target, content) {
    if (target === owner && pinned) return hide();
    show(target, content);
    pinned = true;
  }

  document.addEventListener("pointerdown", (event) => (byTouch = event.pointerType !== "mouse"));
  document.addEventListener("pointerover", ({ target, pointerType }) => {
    if (pointerType !== "mouse" || pinned) return;
    clearTimeout(timer);
    const found = target.closest(TARGETS);
    if (note.contains(target) || (found && found === owner)) return;
    // A displayed equation is large, and a pointer rests on it by chance, so it waits for a click.
    timer = setTimeout(found && found.tagName !== "DIV" ? () => show(found) : hide, PAUSE);
  });
  document.addEventListener("click", (event) => {
    const found = event.target.closest(TARGETS);
    const link = event.target.closest("a, summary");
    if (found && !link) toggle(found);
    else if (found && byTouch && event.detail && equationOf(found) && !(found === owner && pinned)) {
      event.preventDefault(); // a finger cannot hover, so the first tap shows the equation and the second goes to it
      toggle(found);
    } else if (link || !event.target.closest(".mg-lookup, .mg-symbols")) hide();
  });
  document.addEventListener("focusin", ({ target }) => {
    if (target.matches(`article ${REFERENCE}:focus-visible`)) show(target);
    else if (target !== owner && !note.contains(target)) hide();
  });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && hide());
  document.addEventListener("scroll", () => owner && place(), { passive: true });
  new ResizeObserver(() => owner && place()).observe(note);

  // Hundreds of formulas must not each be a stop for the Tab key, so one button lists the page's symbols.
  function symbolsButton(symbols) {
    const opener = button("Symbols", () => {
      toggle(opener, meanings(symbols));
      if (owner) Object.assign(note, { tabIndex: 0 }).focus({ preventScroll: true });
    });
    return Object.assign(opener, { className: "btn btn-sm mg-symbols", accessKey: "s", title: "What the symbols on this page mean" });
  }

  document.addEventListener("DOMContentLoaded", () => {
    const used = new Set([...document.querySelectorAll("article .mg-explained")].flatMap(symbolsOf));
    if (used.size) document.querySelector(".article-header-buttons")?.prepend(symbolsButton([...used].sort((a, b) => a - b)));
    (document.querySelector("main") ?? document.body).append(note);
  });
})();
