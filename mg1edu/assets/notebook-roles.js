// The browser's half of screen_reader.py: names, roles and live regions for a card in a notebook.

function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (element.getAttribute(name) !== value) element.setAttribute(name, value);
  }
}

function describe(card, model) {
  set(card, model.get("card"));
  for (const [selector, each] of Object.entries(model.get("parts"))) {
    card.querySelectorAll(selector).forEach((part, i) => set(part, each[i] ?? {}));
  }
  for (const option of card.querySelectorAll(".widget-toggle-button")) {
    set(option, { "aria-pressed": String(option.classList.contains("mod-active")) });
  }
  // A screen reader would otherwise say a slider's position in its list of steps, and not its value.
  for (const slider of card.querySelectorAll(".widget-slider")) {
    const [handle, value] = [".noUi-handle", ".widget-readout"].map((part) => slider.querySelector(part));
    if (handle && value) set(handle, { "aria-valuetext": value.textContent });
  }
}

function render({ model, el }) {
  const changes = new MutationObserver(() => describe(el.closest(".mg-card"), model));
  // This widget is drawn before it is put in its card, and the card's other widgets arrive in any order.
  const arrival = new ResizeObserver(() => {
    const card = el.closest(".mg-card");
    if (!card) return;
    changes.observe(card, { childList: true, subtree: true, attributeFilter: ["class", "aria-valuetext"] });
    describe(card, model);
  });
  el.style.height = "1px";
  arrival.observe(el);
  return () => [changes, arrival].forEach((observer) => observer.disconnect());
}

export default { render };
