// Questions and explorers as they stand in the PDF, where nothing can be pressed.
(() => {
  "use strict";
  const dataOf = (card) => JSON.parse(card.querySelector("script").textContent);

  // Keeps a formula with the punctuation after it, or a new line could start with a comma.
  const together = (markup) => markup.replace(/<span class="math inline">[^<]*<\/span>[,.;:?)]/g, '<span class="mg-together">$&</span>');

  function startWith(box, label) {
    if (box.firstElementChild?.tagName !== "P") box.prepend(document.createElement("p"));
    box.firstElementChild.insertAdjacentHTML("afterbegin", label);
  }

  // `solutions` says where the hints and solution go: "under" the question, or "none" for nowhere. Otherwise they go
  // to the back of the book, in `back(part, card)`, with links both ways.
  function question(card, solutions, back) {
    const [{ statement, options = [], starter = "", hints, solution }] = dataOf(card).variants;
    const choices = options.map(([letter, text]) => `<p class="mg-choice"><strong>${letter}.</strong> <span>${text}</span></p>`);
    const help = hints.map((hint, n) => `<p class="mg-hint"><strong>Hint ${n + 1}.</strong> ${hint}</p>`);
    const body = card.querySelector(".mg-body");
    body.innerHTML = together(`<div class="mg-statement">${statement}${choices.join("")}${starter}</div>`);
    if (solutions === "none") return;
    if (solutions === "under") {
      body.insertAdjacentHTML("beforeend", together(`${help.join("")}<div class="mg-solution">${solution}</div>`));
      startWith(body.lastChild, '<span class="mg-label">Solution</span> ');
      return;
    }
    const name = `<a class="mg-label" href="#${card.id}">${card.querySelector(".mg-label").innerHTML}</a> `;
    const places = Object.entries({ hints: help.join(""), solution }).filter(([, text]) => text).map(([part, text]) => {
      const entry = Object.assign(document.createElement("div"), { id: `${card.id}--${part}`, className: "mg-at-back" });
      entry.innerHTML = together(text);
      startWith(entry, name);
      back(part, card).append(entry);
      return `<a class="mg-page-of" href="#${entry.id}">${part}, page <span class="mg-page-number">0</span></a>`;
    });
    card.querySelector(".mg-title").insertAdjacentHTML("beforeend", `<span class="mg-see">${places.join(" ")}</span>`);
  }

  function prediction(card) {
    card.querySelectorAll("button").forEach((button) => button.remove());
    card.querySelectorAll("input").forEach((input) => input.replaceWith(input.type === "radio" ? "○" : "________"));
  }

  function settings(labels, { captions, stills }, positions) {
    const line = Object.assign(document.createElement("p"), { className: "mg-settings" });
    positions.forEach((position, i) => {
      const differs = stills.some((other) => other[i] !== position);
      const setting = document.createElement(differs ? "strong" : "span");
      setting.textContent = `${labels[i]}: ${captions[i][position]}`;
      line.append(setting);
    });
    return line;
  }

  function explorer(card) {
    const data = dataOf(card);
    const labels = [...card.querySelectorAll("input, select")].map((control) => control.ariaLabel ?? control.previousSibling.textContent);
    const [plot, readouts] = [".mg-plot", ".mg-readouts"].map((part) => card.querySelector(part));
    const [above, below] = card.querySelectorAll(".mg-legend");
    data.layout.height = Math.round(data.layout.height * 0.82);
    plot.style.height = `${data.layout.height}px`;
    const row = Object.assign(document.createElement("div"), { className: "mg-stills" });
    for (const positions of data.stills) {
      const still = document.createElement("div");
      still.append(settings(labels, data, positions), plot.cloneNode(), readouts.cloneNode(true));
      row.append(still);
    }
    const description = Object.assign(document.createElement("p"), { className: "mg-note", textContent: plot.ariaLabel });
    card.replaceChildren(card.querySelector(".mg-title"), description, above, row);
    if (below) row.append(below);
    // Half a page is narrow, and a plot that follows the window would be drawn again in the middle of printing.
    data.config.responsive = false;
    data.layout.font = { size: 10, family: getComputedStyle(row).fontFamily };
    Object.assign(data.layout.margin, { l: 52, b: 38 });
    for (const [name, axis] of Object.entries(data.layout)) if (/^[xy]axis/.test(name)) axis.title.font.size = 11;
    return Promise.all(data.stills.map((positions, n) => mg1edu.showFrame(row.children[n], data, positions)));
  }

  mg1edu.putCardsOnPaper = (solutions, back) => {
    document.querySelectorAll(".mg-question").forEach((card) => question(card, solutions, back));
    document.querySelectorAll(".mg-prediction").forEach(prediction);
    return Promise.all([...document.querySelectorAll(".mg-explorer")].map(explorer));
  };
})();
