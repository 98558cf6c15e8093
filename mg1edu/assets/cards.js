// What the scripts of a question's card share.
(() => {
  "use strict";

  function element(tag, properties = {}, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  const button = (text, onclick) => element("button", { type: "button", onclick }, text);

  // A screen reader reads a live region out again whenever it is written to, even with the same words.
  function setText(node, text) {
    if (node.textContent !== text) node.textContent = text;
  }

  const focusAnswer = (card) => card.querySelector(".mg-body :is(input, textarea, select, button)")?.focus();

  const toTypeset = new Set();

  function typeset(target) {
    // Before MathJax has started, its own first pass covers the whole page.
    const startup = window.MathJax?.startup;
    if (!startup?.promise || !MathJax.typesetPromise) return;
    // Each pass lays the page out again, so all that changes at one moment shares a pass.
    if (toTypeset.has(target) || toTypeset.add(target).size > 1) return;
    startup.promise = startup.promise.then(() => {
      const waiting = [...toTypeset];
      toTypeset.clear();
      return MathJax.typesetPromise(waiting.filter((node) => !waiting.some((other) => other !== node && other.contains(node))));
    });
  }

  // A reader who tabs to the answer, or has just asked for new numbers, then hears the question.
  function described(field, card) {
    field.setAttribute("aria-describedby", `${card.id}--statement`);
    return field;
  }

  // `advice` is the author's HTML. `remark` may quote the reader, so it is plain text.
  function showFeedback(region, { status, advice = "", remark }) {
    const heading = window.mg1edu.headings[status];
    const box = element("div", { className: "mg-feedback", innerHTML: `<strong>${heading}</strong> ${advice} ` });
    box.dataset.status = status;
    if (remark) box.append(element("code", { className: "mg-remark" }, remark));
    region.replaceChildren(box);
    typeset(region);
  }

  // Each kind of question adds its entry, with two functions:
  //   form({ card, kind, problem, saved, keep, report, exam }) gives the nodes in which to answer. An answer is always
  //     a string, and `saved` is the last one. The form calls keep(answer) to store a draft, and report(answer, status)
  //     once it has marked one. With `exam` it keeps every change, and shows nothing of right or wrong.
  //   mark(problem, answer) gives { status, advice, remark }, or a promise of that. It adds `unmarked` if the fault was not the reader's.
  const answerKinds = {};

  Object.assign(window.mg1edu, { answerKinds, element, button, setText, focusAnswer, typeset, described, showFeedback });
})();
