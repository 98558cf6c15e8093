// Saves a reader's progress to a file, and merges such a file with the progress that is here.
(() => {
  "use strict";
  const { progress: { store }, progressFormat: format, element, button } = window.mg1edu;
  const MOST_MEGABYTES = 10; // more than a browser would store

  class Refusal extends Error {}

  // JSON starts with a plain character, so its first two bytes show UTF-16 even with no byte-order mark.
  function encodingOf([first, second]) {
    if (first === 0xfe || first === 0) return "utf-16be";
    return first === 0xff || second === 0 ? "utf-16le" : "utf-8";
  }

  async function orRefuse(step, cause) {
    try {
      return await step();
    } catch {
      throw new Refusal(cause);
    }
  }

  async function readFile(file) {
    if (file.size > MOST_MEGABYTES * 1e6) throw new Refusal(`it is over ${MOST_MEGABYTES} MB, which is too large to be a progress file`);
    const bytes = new Uint8Array(await orRefuse(() => file.arrayBuffer(), "the browser could not open it"));
    const decode = () => new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes).trim();
    const text = await orRefuse(decode, "it is not text in UTF-8 or UTF-16, so it is damaged or is not a progress file");
    if (!text) throw new Refusal("it is empty");
    const cause = text.startsWith("{") ? "it is damaged or cut short, and is no longer valid JSON" : "it is not progress from this book";
    const { data, faults } = format.read(await orRefuse(() => JSON.parse(text), cause));
    if (faults.length) throw new Refusal(faults[0]);
    return data;
  }

  // Gives what to tell the reader.
  async function loadFile(file) {
    try {
      const loaded = await readFile(file);
      const here = format.merge(store.load(), format.empty());
      const merged = format.merge(here, loaded);
      if (store.isNewer()) throw new Refusal("this browser holds progress from a newer edition of the book");
      if (!store.replace(merged)) throw new Refusal("this browser's storage is full or switched off");
      const changed = Object.keys(merged.questions).filter((id) => JSON.stringify(merged.questions[id]) !== JSON.stringify(here.questions[id]));
      if (!changed.length) return `Loaded ${file.name}. All of it was here already.`;
      const differing = changed.filter((id) => merged.questions[id].others && !id.startsWith("prediction:"));
      const both = differing.length ? ` Where the answers differ (${differing.length}), the question shows the newer and offers the other.` : "";
      return `Loaded ${file.name}, which added to ${changed.length} of your questions and predictions.${both}`;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return `${file.name} was not loaded: ${error.message}. Your progress here is as it was.`;
    }
  }

  function saveFile() {
    const href = URL.createObjectURL(new Blob([JSON.stringify(store.load(), null, 1)], { type: "application/json" }));
    const download = `mg1edu-progress-${new Date().toLocaleDateString("sv")}.json`; // Swedish dates are year-month-day
    element("a", { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    const whole = store.isNewer() ? "only this page's answers, since a newer edition stored the rest," : "your progress in the whole book";
    return `Saved ${whole} as ${download}. Load it on the other device.`;
  }

  // `more` are further buttons for the same row.
  function fileControls(...more) {
    const told = element("p", { role: "status", className: "mg-file-status mathjax_ignore" });
    const picker = element("input", { type: "file", hidden: true });
    picker.onchange = async () => {
      if (!picker.files.length) return;
      told.textContent = await loadFile(picker.files[0]);
      picker.value = ""; // or the same file could not be chosen twice
      document.dispatchEvent(new Event("mg1edu-progress-loaded"));
    };
    const save = button("Save progress to a file", () => (told.textContent = saveFile()));
    return [element("div", { className: "mg-buttons" }, save, button("Load progress from a file", () => picker.click()), picker, ...more), told];
  }

  window.mg1edu.progressFile = { fileControls, loadFile };
})();
