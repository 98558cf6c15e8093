// A text box for Python: it indents, numbers its lines, and keeps the browser's own undo.
(() => {
  "use strict";
  const { element } = window.mg1edu;
  const INDENT = "    ";
  const LEAST_ROWS = 7;

  const lineStart = (box, at) => box.value.slice(0, at).lastIndexOf("\n") + 1;
  const beforeCaret = (box) => box.value.slice(lineStart(box, box.selectionStart), box.selectionStart);

  function replace(box, start, end, text) {
    box.focus();
    box.setSelectionRange(start, end);
    // Only execCommand leaves a step that Ctrl+Z can undo.
    if (document.execCommand(text ? "insertText" : "delete", false, text)) return;
    box.setRangeText(text, start, end, "end");
    box.dispatchEvent(new Event("input", { bubbles: true }));
  }

  // Moves every line that the selection touches by one level, inwards or outwards.
  function shift(box, inwards) {
    const { value, selectionStart: from, selectionEnd: to } = box;
    const start = lineStart(box, from);
    const end = `${value}\n`.indexOf("\n", to > from ? to - 1 : to);
    const before = value.slice(start, end).split("\n");
    const after = before.map((line) => (inwards ? INDENT + line : line.replace(/^( {1,4}|\t)/, "")));
    const text = after.join("\n");
    if (text.length === end - start) return box.focus();
    replace(box, start, end, text);
    const first = Math.max(start, from + after[0].length - before[0].length);
    box.setSelectionRange(from === start && to > from ? start : first, Math.max(first, to + text.length - (end - start)));
  }

  function newLine(box) {
    const line = beforeCaret(box);
    const code = line.replace(/"[^"]*"|'[^']*'/g, '""').replace(/#.*/, "").trim();
    let indent = line.match(/^[ \t]*/)[0];
    if (/[:([{]$/.test(code)) indent += INDENT;
    else if (/^(return|raise|pass|break|continue)\b/.test(code) && !/[,\\]$/.test(code)) indent = indent.replace(INDENT, "");
    replace(box, box.selectionStart, box.selectionEnd, `\n${indent}`);
  }

  // Python refuses tabs among spaces, and a web page's no-break spaces. The reader can see neither.
  function paste(box, event) {
    const text = event.clipboardData.getData("text/plain").replace(/\r\n?/g, "\n");
    const plain = text.replace(/[\u00a0\u2000-\u200a\u202f]/g, " ").replace(/[\u200b\ufeff]/g, "");
    const spaced = plain.replace(/^[ \t]+/gm, (indent) => indent.replace(/ {4}| {0,3}\t/g, INDENT));
    if (spaced === text) return;
    event.preventDefault();
    if (spaced) replace(box, box.selectionStart, box.selectionEnd, spaced);
  }

  function listenToKeys(box, submit) {
    let leaving = false;
    box.onblur = () => (leaving = false);
    box.onkeydown = (event) => {
      const { key, ctrlKey, metaKey, altKey, shiftKey } = event;
      if (key === "Enter" && (ctrlKey || metaKey)) {
        event.preventDefault();
        submit();
      } else if (key === "Tab" && !(leaving || ctrlKey || metaKey || altKey)) {
        event.preventDefault();
        shift(box, !shiftKey);
      }
      if (key !== "Shift") leaving = key === "Escape";
    };
    // A phone's keyboard does not name its keys, but it does say what they are about to do.
    box.addEventListener("beforeinput", (event) => {
      if (!event.cancelable || event.isComposing) return;
      const inIndent = box.selectionStart === box.selectionEnd && /^( {4})+$/.test(beforeCaret(box));
      if (event.inputType === "insertLineBreak") {
        event.preventDefault();
        newLine(box);
      } else if (event.inputType === "deleteContentBackward" && inIndent) {
        event.preventDefault();
        replace(box, box.selectionStart - INDENT.length, box.selectionStart, "");
      }
    });
  }

  window.mg1edu.codeEditor = (code, submit) => {
    const box = element("textarea", { name: "answer", value: code, wrap: "off", spellcheck: false, autocapitalize: "off", autocomplete: "off" });
    box.setAttribute("autocorrect", "off");
    const numbers = element("div", { className: "mg-line-numbers", ariaHidden: "true" });
    const onPaper = element("pre", { className: "mg-code-on-paper" }); // a text box would cut long lines off
    const fit = () => {
      const lines = box.value.split("\n");
      box.rows = Math.max(LEAST_ROWS, lines.length + 1);
      numbers.textContent = lines.map((_, n) => n + 1).join("\n");
      onPaper.textContent = box.value;
    };
    fit();
    box.addEventListener("input", fit);
    box.onpaste = (event) => paste(box, event);
    listenToKeys(box, submit);
    return {
      box,
      nodes: [element("div", { className: "mg-editor" }, numbers, box), onPaper],
      shift: (inwards) => shift(box, inwards),
      replaceAll: (text) => replace(box, 0, box.value.length, text),
    };
  };
})();
