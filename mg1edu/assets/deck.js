// Starts a deck once its formulas are typeset, and keeps the explorers' keys apart from the deck's.
(() => {
  "use strict";
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const controlsOf = (card) => all("input, select", card);

  function prepareFormulas() {
    all("mjx-math .mg-line").forEach((line) => line.classList.add("fragment"));
    // The speaker's window has no MathJax, but a browser can draw MathML.
    all("aside.notes mjx-container").forEach((formula) => formula.replaceWith(formula.querySelector("math")));
  }

  // Arrows stay with a control. A presenter's remote sends Page Down, which must go on turning slides.
  function shareKeys(event) {
    if (!["PageDown", "PageUp", "Escape"].includes(event.key)) return event.stopPropagation();
    event.preventDefault();
    event.target.blur();
    event.stopPropagation();
    ({ PageDown: Reveal.next, PageUp: Reveal.prev })[event.key]?.();
  }

  // What the speaker does to an explorer in their own window happens on the projector too.
  function mirror(cards) {
    const projector = window.parent !== window && window.parent.opener;
    if (projector) {
      cards.forEach((card, explorer) => {
        const tell = () => projector.postMessage({ explorer, values: controlsOf(card).map((c) => c.value) }, "*");
        new MutationObserver(tell).observe(card.querySelector(".mg-readouts"), { childList: true, subtree: true });
      });
      return;
    }
    window.addEventListener("message", ({ data, source }) => {
      const card = cards[data?.explorer];
      if (!card || source?.parent.opener !== window) return;
      controlsOf(card).forEach((control, i) => (control.value = data.values[i]));
      card.dispatchEvent(new Event("input"));
    });
  }

  async function start() {
    prepareFormulas();
    const cards = all(".mg-explorer");
    for (const card of cards) {
      card.dataset.preventSwipe = "";
      card.querySelector(".mg-controls").addEventListener("keydown", shareKeys);
    }
    mirror(cards);
    await Reveal.initialize({
      // A small slide, scaled up: the book's own figures and explorers then read from the back of a room.
      width: 720,
      height: 405,
      margin: 0,
      maxScale: 8,
      center: false,
      display: "flex",
      hash: true,
      transition: "none",
      controls: matchMedia("(pointer: coarse)").matches,
      slideNumber: "c/t",
      defaultTiming: 60, // turns on the speaker's pacing clock
      scrollActivationWidth: null,
      plugins: [RevealNotes],
    });
    Reveal.on("slidechanged", () => document.activeElement.blur());
  }

  window.MathJax = {
    chtml: { matchFontHeight: false, scale: 1.08 },
    options: { enableMenu: false }, // its choices load files that the deck does not carry
    startup: { pageReady: () => MathJax.startup.defaultPageReady().then(start) },
  };
})();
