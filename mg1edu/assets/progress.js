// A reader's progress: where each question stands, and the tallies in the sidebar.
(() => {
  "use strict";
  const { progressFormat: format, openStore } = window.mg1edu;
  const store = openStore("mg1edu.progress", format);
  const COUNTED_AS = { unaided: "unaided", hinted: "with hints", unchecked: "ticked or done earlier", seen: "solution seen" };

  const pageName = (address) => new URL(address).pathname.split("/").pop();
  const of = (id) => (id in store.load().questions ? structuredClone(format.upgraded(store.load().questions[id])) : {});

  // `solved` is a reader's own tick, or a right answer stored in format 1. Neither says what help was taken.
  const standingOf = ({ best, solved } = {}) => (solved && (!best || best === "seen") ? "unchecked" : best);

  function tally(ids) {
    const { questions } = store.load();
    const standings = ids.map((id) => standingOf(questions[id]));
    const count = (standing) => standings.filter((each) => each === standing).length;
    const parts = Object.entries(COUNTED_AS).filter(([standing]) => count(standing));
    const solved = count("unaided") + count("hinted") + count("unchecked");
    const inWords = parts.map(([standing, words]) => `${count(standing)}\u00a0${words}`).join(" · ");
    return { solved, total: ids.length, isComplete: solved === ids.length, inWords };
  }

  function showInSidebar() {
    const { pages } = store.load();
    for (const link of document.querySelectorAll(".bd-sidenav a.reference")) {
      const { solved, total, isComplete, inWords } = tally(pages[pageName(link.href)] ?? []);
      const text = inWords && ` ${solved}/${total}${isComplete ? " ✓" : ""} (${inWords})`;
      const shown = link.querySelector(".mg-tally");
      if (text === (shown?.textContent ?? "")) continue;
      shown?.remove();
      if (text) link.append(Object.assign(document.createElement("span"), { className: "mg-tally", textContent: text }));
    }
  }

  document.addEventListener("mg1edu-progress", showInSidebar);
  document.addEventListener("DOMContentLoaded", showInSidebar);

  // `change` gets the record, and a time that is later than any in it, even if another device's clock was fast.
  function edit(id, change) {
    const record = format.upgraded(of(id));
    const times = [record.at, record.missed, record.passed].filter(Boolean);
    change(record, Math.min(Math.max(Date.now(), ...times.map((time) => time + 1)), Number.MAX_SAFE_INTEGER));
    store.change(({ questions }) => (questions[id] = record));
  }

  window.mg1edu.progress = {
    store,
    of,
    edit,
    standingOf,
    tally,
    update: (id, fields) => edit(id, (record, now) => Object.assign(record, fields, { at: now })),
    listPage: (ids) => store.change(({ pages }) => (pages[pageName(location.href)] = ids)),
  };
})();
