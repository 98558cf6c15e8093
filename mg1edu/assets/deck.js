// Starts a slide deck once its formulas are typeset, and decides which keys go to an explorer and which to the deck.
(() => {
  "use strict";
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const loaded = new Promise((done) => window.addEventListener("load", done));
  const controlsOf = (card) => all("input, select", card);

  function prepareFormulas() {
    all("mjx-math .mg-line").forEach((line) => line.classList.add("fragment"));
    // The speaker's window has no MathJax, but a browser can draw MathML.
    all("aside.notes mjx-container").forEach((formula) => formula.replaceWith(formula.querySelector("math")));
  }

  // A focused control keeps the arrow keys. A presenter's remote and the keys B, F, S and "." still reach the deck.
  function shareKeys(event) {
    const forDeck = /^(PageDown|PageUp|[bfs.])$/i.test(event.key) && !event.ctrlKey && !event.metaKey;
    if (forDeck || event.key === "Escape") {
      event.preventDefault();
      event.target.blur();
    }
    if (!forDeck) event.stopPropagation();
  }

  // An explorer has the same settings on the projector and in the frames of the speaker's window.
  function mirror(cards) {
    const projector = window.parent !== window && window.parent.opener;
    const twins = new Set(projector ? [projector] : []);
    const tell = (twin, explorer) =>
      twin.postMessage({ explorer, values: controlsOf(cards[explorer]).map((control) => control.value) }, "*");
    const watchers = cards.map((card, explorer) => {
      const watcher = new MutationObserver(() => twins.forEach((twin) => tell(twin, explorer)));
      watcher.observe(card.querySelector(".mg-readouts"), { childList: true, subtree: true });
      return watcher;
    });
    window.addEventListener("message", ({ data, source }) => {
      if (source !== projector && source?.parent?.opener !== window) return;
      if (data?.joins) {
        twins.add(source);
        cards.forEach((_, explorer) => tell(source, explorer));
      } else if (cards[data?.explorer]) {
        controlsOf(cards[data.explorer]).forEach((control, i) => (control.value = data.values[i]));
        cards[data.explorer].dispatchEvent(new Event("input"));
        watchers[data.explorer].takeRecords(); // or the windows would send the change back and forth for ever
      }
    });
    if (projector) projector.postMessage({ joins: true }, "*");
  }

  async function start() {
    await loaded; // so that the explorers' first drawing is not sent to the other windows as a change
    prepareFormulas();
    const cards = all(".mg-explorer");
    for (const card of cards) {
      card.dataset.preventSwipe = "";
      card.querySelector(".mg-controls").addEventListener("keydown", shareKeys);
    }
    all(".mg-desk").forEach((controls) => controls.addEventListener("keydown", shareKeys)); // a drawn queue's controls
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
