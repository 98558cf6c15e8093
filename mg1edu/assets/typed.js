// The form of a question whose answer is a number, a formula or a choice.
(() => {
  "use strict";
  const { mark, answerKinds, element, described, showFeedback, readNumber, readFormula, Unreadable } = window.mg1edu;
  const PAUSE = 900; // ms without typing, after which the preview says why a formula cannot be read
  const SIGNS = { add: " + ", subtract: " - ", multiply: " \\cdot ", beside: "\\," };

  // Does the same as answers/typeset.py. It sees only the parsed tree, never what was typed.
  function toTex([kind, a, b]) {
    const bracketed = (node) => `\\left(${toTex(node)}\\right)`;
    const base = (node) => (node[0] === "fraction" ? bracketed(node) : toTex(node));
    const bare = (node) => toTex(node[0] === "group" ? node[1] : node);
    if (kind === "number") return a.includes("e") ? `\\text{${a}}` : a;
    if (kind === "name") {
      const placed = a.replace(/[²³]/g, "^$&").replace(/[₀-₉]+/g, "_{$&}");
      return `{${placed.replace(/[²³₀-₉]/g, (digit) => digit.normalize("NFKC"))}}`;
    }
    if (kind === "group") return bracketed(a);
    if (kind === "call") return a === "sqrt" ? `\\sqrt{${toTex(b)}}` : `\\${a}${bracketed(b)}`;
    if (kind === "negate") return `-${toTex(a)}`;
    if (kind === "factorial") return `${base(a)}!`;
    if (kind === "divide" || kind === "fraction") return `\\frac{${bare(a)}}{${bare(b)}}`;
    if (kind === "raise_to") return `{${base(a)}}^{${bare(b)}}`;
    return toTex(a) + SIGNS[kind] + toTex(b);
  }

  // How the text is read, or why it is not. This says nothing of right or wrong.
  function reading(kind, problem, text) {
    try {
      if (kind === "number") return readNumber(text, problem.unit);
      return readFormula(text, Object.keys(problem.points[0]), problem.timeUnit);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      return { refusal: error.message };
    }
  }

  // A box of fixed height, hidden from screen readers, who hear the reading when they press Enter.
  function livePreview(input, problem) {
    const box = element("div", { className: "mg-preview", ariaHidden: "true" });
    let timer, latest = 0;
    const put = (node) => {
      const old = [...box.children].filter((child) => child !== node);
      window.MathJax?.typesetClear?.(old);
      old.forEach((child) => child.remove());
      box.append(node);
      box.classList.remove("mg-stale");
    };
    const note = (text) => put(element("code", {}, text));

    // Typeset out of sight and then swap, so that neither TeX nor a blank is ever seen.
    async function draw(tree, turn) {
      if (turn !== latest) return;
      const next = element("span", { className: "mg-staged" }, `\\(\\displaystyle ${toTex(tree)}\\)`);
      box.append(next);
      await MathJax.typesetPromise([next]);
      if (turn !== latest) return;
      next.style.scale = Math.min(1, box.clientWidth / next.offsetWidth, box.clientHeight / next.offsetHeight) || 1;
      next.className = "";
      put(next);
    }

    function update() {
      clearTimeout(timer);
      const turn = ++latest, startup = window.MathJax?.startup;
      const { tree, shown, refusal } = reading("formula", problem, input.value);
      if (!input.value.trim()) note("Your formula will be shown here as you type.");
      else if (refusal) {
        box.classList.add("mg-stale");
        timer = setTimeout(() => note(refusal), PAUSE);
      } else if (startup?.promise) startup.promise = startup.promise.then(() => draw(tree, turn)).catch(() => note(shown));
      else note(shown);
    }

    input.addEventListener("input", update);
    // A saved formula waits for MathJax, which may load after this script.
    if (input.value && document.readyState !== "complete") addEventListener("load", update);
    else update();
    return box;
  }

  function answerField(card, kind, problem, saved) {
    if (kind === "choice") {
      const options = problem.options.map(([letter, text]) => {
        const radio = element("input", { type: "radio", name: "answer", value: letter, checked: letter === saved });
        return element("label", {}, radio, element("span", { innerHTML: `<strong>${letter}.</strong> ${text}` }));
      });
      return described(element("div", { className: "mg-options", role: "radiogroup", ariaLabel: "Options" }, ...options), card);
    }
    const input = element("input", { type: "text", name: "answer", value: saved ?? "", autocomplete: "off" });
    Object.assign(input, { placeholder: "Your answer", spellcheck: false, autocapitalize: "off" });
    input.ariaLabel = `Your answer to ${card.ariaLabel}${problem.unit ? `, in ${problem.unit}` : ""}`;
    return element("span", { className: `mg-entry mg-${kind}` }, described(input, card), problem.unit ?? "");
  }

  function answerForm({ card, kind, problem, saved, keep, report, exam }) {
    const region = element("div", { role: "status" });
    const form = element("form", {}, answerField(card, kind, problem, saved));
    const typed = () => form.elements.answer.value;
    form.onsubmit = (event) => {
      event.preventDefault();
      if (exam) {
        if (kind === "choice") return;
        const { shown, refusal } = reading(kind, problem, typed());
        return region.replaceChildren(element("code", { className: "mg-remark" }, refusal ?? `Read as ${shown}.`));
      }
      const feedback = mark(kind, problem, typed());
      showFeedback(region, feedback);
      report(typed(), feedback.status);
    };
    if (exam) {
      form.oninput = () => {
        region.replaceChildren();
        keep(typed());
      };
    } else {
      form.append(element("button", { className: "mg-primary" }, "Check"));
      // Changing the answer clears its feedback, except for advice on a wrong typed answer, which the reader may need.
      form.oninput = () => (kind === "choice" || region.querySelector("[data-status=right]")) && region.replaceChildren();
      if (saved) showFeedback(region, mark(kind, problem, saved));
    }
    if (kind === "formula") form.append(livePreview(form.elements.answer, problem));
    return [form, region];
  }

  window.mg1edu.toTex = toTex;
  for (const kind of ["number", "formula", "choice"]) {
    answerKinds[kind] = { form: answerForm, mark: (problem, answer) => mark(kind, problem, answer) };
  }
})();
