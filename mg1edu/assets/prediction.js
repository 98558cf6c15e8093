// Takes a reader's prediction, sets it beside the result, and uncovers the picture. For a page and for JupyterLab.
(() => {
  "use strict";
  const { readNumber, Unreadable } = window.mg1edu;
  const CLOSE = 0.1;

  function element(tag, className, ...children) {
    const made = Object.assign(document.createElement(tag), { className });
    made.append(...children);
    return made;
  }

  // Returns the prediction as { value, shown }, or else { problem }.
  function read(text, { options, unit }) {
    if (options.length) return options.includes(text) ? { value: text, shown: text } : { problem: "Choose one, or skip." };
    if (!text.trim()) return { problem: "Type a number, or skip. A rough guess will do." };
    try {
      const { value, shown } = readNumber(text, unit);
      if (value >= 0 && value < Infinity) return { value, shown: shown.replace(" %", "%") };
      return { problem: `That reads as ${shown}. The result is finite and not negative.` };
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      return { problem: error.message };
    }
  }

  function verdict(guess, result) {
    if (typeof result === "string") return guess === result ? [true, "As you predicted."] : [false, "Not what you predicted."];
    if (Math.abs(guess - result) <= CLOSE * result * (1 + 1e-9)) return [true, "You were within 10%."];
    const ratio = Math.max(guess / result, result / guess);
    const size = ratio < 1000 ? `, by a factor of ${Number(ratio.toPrecision(2))}` : "";
    return [false, `Your prediction was too ${guess < result ? "low" : "high"}${size}.`];
  }

  function bars(rows) {
    const longest = Math.max(...rows.map(([, value]) => value)) || 1;
    const lines = rows.map(([name, value, shown, kind = ""]) => {
      const bar = element("i", kind);
      bar.style.width = `${(100 * value) / longest}%`;
      return element("div", "", element("span", "", name), " ", element("span", "mg-track", bar), element("b", "", shown), " ");
    });
    return element("div", "mg-bars", ...lines);
  }

  // `guess` is null if the reader skipped.
  function comparison(guess, { result, shown, evidence, then }) {
    const tile = (kind, name, text) => element("div", kind, element("span", "mg-label", name), " ", element("b", "", text), " ");
    const parts = [element("div", "mg-pair", tile("mg-yours", "You predicted", guess?.shown ?? "Skipped"), tile("mg-actual", "The result", shown))];
    if (guess) {
      const [agrees, words] = verdict(guess.value, result);
      parts.push(element("p", "mg-agreement", `${agrees ? "✓ " : ""}${words}`));
    }
    const rows = [...evidence];
    if (typeof result === "number" && (guess || rows.length)) rows.unshift(["The result", result, shown, "mg-actual"]);
    if (typeof result === "number" && guess) rows.unshift(["You", guess.value, guess.shown, "mg-yours"]);
    if (rows.length) parts.push(bars(rows));
    if (then) parts.push(element("p", "", element("strong", "", "Now try it. "), then));
    return parts;
  }

  // What is kept is { answer }: the text as typed, "" for a skip, or null for neither yet.
  function start(holder, { load, save, cover }) {
    const data = JSON.parse(holder.querySelector("script").textContent);
    const [form, outcome, again] = ["form", ".mg-outcome", ".mg-again"].map((part) => holder.querySelector(part));

    function show({ answer }) {
      const guess = typeof answer === "string" && answer ? read(answer, data) : null;
      const settled = answer === "" || Boolean(guess && !guess.problem);
      [form.hidden, again.hidden] = [settled, !settled];
      outcome.replaceChildren(...(settled ? comparison(guess, data) : []));
      cover(!settled, data);
    }

    function settle(answer, next) {
      save(data.id, { answer });
      show({ answer });
      next.focus({ preventScroll: true }); // the button that was pressed has gone
    }

    form.onsubmit = (event) => {
      event.preventDefault();
      const text = form.elements.guess.value;
      const { problem } = read(text, data);
      if (problem) outcome.replaceChildren(element("p", "mg-problem", problem));
      else settle(text, outcome);
    };
    // JupyterLab cancels what Enter does in a text box, so the form would never hear of it.
    form.onkeydown = (event) => {
      if (event.key !== "Enter" || event.target.type !== "text" || event.isComposing) return;
      event.preventDefault();
      form.requestSubmit();
    };
    form.elements.skip.onclick = () => settle("", outcome);
    again.firstChild.onclick = () => (form.reset(), settle(null, form.querySelector("input")));
    show(load(data.id));
  }

  function paragraphsAfter(whole, count) {
    const found = [];
    for (let next = whole.closest(".cell"); found.length < count && (next = next?.nextElementSibling); ) {
      if (next.localName === "p") found.push(next);
    }
    return found;
  }

  function startOnPage(whole) {
    const { progress } = window.mg1edu;
    const picture = whole.querySelector(":scope > .mg-coverable");
    if (picture) picture.tabIndex = -1; // so that Tab goes on from a click in it, and not from the top of the cell
    let paragraphs = [];
    function cover(covered, data) {
      if (data) paragraphs = paragraphsAfter(whole, data.paragraphs);
      for (const part of [picture, ...paragraphs]) part?.classList.toggle("mg-covered", covered);
    }
    start(whole.firstElementChild, {
      load: (id) => progress.of(`prediction:${id}`),
      save: (id, fields) => progress.update(`prediction:${id}`, fields),
      cover,
    });
    // A reader need not predict: clicking or tabbing to what is covered uncovers it, and leaves the question open.
    for (const part of [picture, ...paragraphs]) {
      for (const type of ["click", "focusin"]) part?.addEventListener(type, () => cover(false));
    }
  }

  window.mg1edu.predictInNotebook = ({ model, el }) => {
    const send = (name, value) => (model.set(name, value), model.save_changes());
    el.innerHTML = model.get("html");
    // Stops JupyterLab from taking Enter and the arrows. It looks for this attribute on the focused element itself.
    for (const part of el.querySelectorAll("input, button, .mg-outcome")) part.dataset.lmSuppressShortcuts = "true";
    start(el, { load: () => model.get("stored"), save: (_, fields) => send("stored", fields), cover: (covered) => send("covered", covered) });
  };
  document.addEventListener("DOMContentLoaded", () => document.querySelectorAll(".mg-predict").forEach(startOnPage));
})();
