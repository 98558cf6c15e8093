// The form of a programming question.
(() => {
  "use strict";
  const { answerKinds, headings, element, button, showFeedback, codeEditor, python } = window.mg1edu;

  function notebook() {
    const link = document.querySelector("a.mg-notebook");
    return link ? element("a", { href: link.href, download: "" }, "this chapter's notebook").outerHTML : "the chapter's notebook";
  }

  const CAUSES = {
    time: () => `Your code was stopped after ${python.limits.seconds} seconds. Look for a loop that never ends.`,
    flood: () => "Your code was stopped because it printed too much. Look for a print in a loop that never ends.",
    memory: () => `Your code was stopped because it asked for more than ${python.limits.megabytes} MB of memory. Look for a list that is huge, or never stops growing.`,
    recursion: () => "Your calls went too deep. Give the recursion a case that ends it, or use a loop.",
    input: () => "Your code cannot ask for input here. The function gets all that it needs as arguments.",
    exit: () => "Your code told Python to exit. Use <code>return</code> to give the result.",
    package: () => `The Python on this page has only the standard library, such as <code>math</code> and <code>statistics</code>, so that it is small and works offline. That is enough for this question. To use NumPy, SciPy or mg1edu, work in ${notebook()}.`,
    stopped: () => "You stopped your code.",
    crash: () => "Your code made Python itself stop. The next try starts afresh.",
    start: () => `Python did not start in this browser. Try again, or have your function checked in ${notebook()}.`,
    absent: () => `This copy of the book was built without its Python, so code cannot run here. To add it, run <code>python3 run.py runtime</code> (or <code>mg1edu runtime</code>) and build the book again. Until then, have your function checked in ${notebook()}.`,
    unportable: () => `This question's test cases need more than the standard library, so have your function checked in ${notebook()}.`,
  };
  const KEYS = "Tab indents. To leave the box, press Esc, then Tab. Ctrl+Enter runs.";
  const NOT_THE_READERS_DOING = ["start", "absent", "unportable", "stopped"];

  const obstacle = (problem) => (!problem.trial ? "unportable" : !window.mg1edu.hasPython ? "absent" : null);

  async function run(problem, code, { marked = true, signal } = {}) {
    if (!code.trim()) return { status: "unanswered" };
    const blocked = obstacle(problem);
    const outcome = blocked ? { cause: blocked } : await python.run({ code, trial: problem.trial, marked }, signal);
    // The reader's code can influence the outcome, so none of it is taken as HTML.
    const { status, advice = "", remark, cause, call } = outcome;
    return {
      ...outcome,
      status: Object.hasOwn(headings, status) ? status : "malformed",
      advice: Object.hasOwn(CAUSES, cause) ? CAUSES[cause]() : (new Map(problem.advice).get(advice) ?? element("p", {}, advice).innerHTML),
      remark: remark ?? (call ? `It was working on ${call}.` : ""),
      // `unmarked` says that the answer was never judged, so it must not count as a miss.
      unmarked: NOT_THE_READERS_DOING.includes(cause),
    };
  }

  function mark(problem, code) {
    return code === problem.code ? Promise.resolve({ status: "unanswered" }) : run(problem, code);
  }

  function transcript({ printed = [], cut, traceback }) {
    const panel = (title, ...parts) => [
      element("p", { className: "mg-label" }, title),
      element("pre", { tabIndex: 0, role: "group", ariaLabel: title }, ...parts),
    ];
    const parts = printed.flatMap(([call, text]) => [...(call ? [element("b", {}, call)] : []), element("samp", {}, text)]);
    if (cut) parts.push(element("b", {}, `Only the first ${python.limits.shownCharacters} characters are shown.`));
    return [...(traceback ? panel("Error", traceback) : []), ...(parts.length ? panel("Printed", ...parts) : [])];
  }

  function showWithoutVerdict(region, { advice = "", remark }) {
    const box = element("div", { className: "mg-feedback", innerHTML: advice });
    box.append(element("code", { className: "mg-remark" }, remark ?? (advice ? "" : "There is no code to run.")));
    region.replaceChildren(box);
  }

  function resetButton(editor, starter) {
    let discarded = null;
    const offer = (code) => {
      discarded = code;
      reset.textContent = code === null ? "Reset" : "Undo reset";
    };
    const reset = button("Reset", () => {
      const [code, back] = [editor.box.value, discarded];
      if (back === null && code === starter) return;
      editor.replaceAll(back ?? starter);
      offer(back === null ? code : null);
    });
    editor.box.addEventListener("input", () => offer(null));
    return reset;
  }

  function aboutPython(problem) {
    const blocked = obstacle(problem);
    const credit = element("a", { href: python.notice }, "Pyodide (MPL 2.0)").outerHTML;
    const about = blocked ? CAUSES[blocked]() : `Python with the standard library only: no NumPy. It runs in your browser, on ${credit}.`;
    return element("p", { className: "mg-note", innerHTML: about });
  }

  function form({ card, problem, saved, keep, report, exam }) {
    const region = element("div", { role: "status" });
    const output = element("div", { className: "mg-output" });
    const label = exam ? "Run" : "Run and check";
    const go = element("button", { className: "mg-primary" }, label);
    const stop = Object.assign(button("Stop", () => running?.abort()), { hidden: true });
    const editor = codeEditor(saved || problem.code, () => whole.requestSubmit());
    const { box } = editor;
    box.ariaLabel = `Your code for ${card.ariaLabel}`;
    box.setAttribute("aria-describedby", `${card.id}--statement ${card.id}--keys`);
    box.addEventListener("input", () => {
      region.querySelector("[data-status=right]")?.remove(); // that verdict was on the code before this edit
      keep(box.value);
    });
    const indents = [button("Indent", () => editor.shift(true)), button("Unindent", () => editor.shift(false))];
    for (const each of indents) each.onmousedown = (event) => event.preventDefault(); // a phone's keyboard stays up
    const tools = element("span", { className: "mg-buttons" }, stop, ...indents, resetButton(editor, problem.code));
    const keys = element("p", { className: "mg-note mg-keys", id: `${card.id}--keys` }, KEYS);
    const whole = element("form", { className: "mg-program" }, ...editor.nodes, keys, go, tools);

    let running = null;
    function setRunning(controller) {
      running = controller;
      if (!running && document.activeElement === stop) go.focus();
      stop.hidden = !running;
      go.ariaDisabled = String(Boolean(running)); // not `disabled`, which would lose the keyboard's focus
    }

    whole.onsubmit = async (event) => {
      event.preventDefault();
      if (running) return;
      const code = box.value;
      setRunning(new AbortController());
      region.replaceChildren(element("p", { className: "mg-note" }, python.isLoaded() ? "Running…" : "Starting Python, which takes a few seconds the first time…"));
      output.replaceChildren();
      const outcome = await run(problem, code, { marked: !exam, signal: running.signal });
      setRunning(null);
      if (!whole.isConnected) return; // the card was drawn again meanwhile
      (exam ? showWithoutVerdict : showFeedback)(region, outcome);
      output.replaceChildren(...transcript(outcome));
      if (exam || outcome.unmarked) return;
      report(code, outcome.status);
      if (box.value !== code) keep(box.value);
    };
    return [aboutPython(problem), whole, region, output];
  }

  answerKinds.function = { form, mark };
})();
