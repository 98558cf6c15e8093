// One versioned JSON value in this browser's storage. What cannot be read is never written over.
(() => {
  "use strict";
  const NEWER = "Your progress was saved by a newer edition of this book. It is untouched, and new answers are not saved.";
  const BLOCKED = "This browser does not let the book store anything, so your answers will be gone when you leave this page.";
  const FULL = "This browser's storage is full or switched off, so your latest answers will be gone when you leave this page.";
  const announce = () => document.dispatchEvent(new Event("mg1edu-progress"));

  function parsed(text) {
    try {
      return JSON.parse(text);
    } catch {
      return null;
    }
  }

  // `read(value)` gives { data, faults }. `merge(ours, stored)` joins this tab's unsaved changes to another tab's.
  window.mg1edu.openStore = (key, { VERSION, empty, read, merge }) => {
    let [memory, known, problem] = [empty(), null, ""];
    let damaged = null;
    let isNewer = false;

    // Reads the storage again every time, so that two open tabs do not undo each other.
    function load() {
      let text;
      try {
        text = localStorage.getItem(key);
      } catch {
        problem = BLOCKED;
        return memory;
      }
      if (text === known) return memory;
      const value = parsed((known = text));
      if ((isNewer = value?.version > VERSION)) {
        problem = NEWER;
        return memory;
      }
      const { data, faults } = text === null ? { data: empty(), faults: [] } : read(value);
      damaged = faults.length ? text : null;
      memory = problem ? merge(memory, data) : data;
      return memory;
    }

    function write(data) {
      if (isNewer) return false;
      try {
        const text = JSON.stringify(data);
        if (damaged !== null) localStorage.setItem(`${key}.unreadable`, damaged);
        localStorage.setItem(key, text);
        [memory, known, problem] = [data, text, ""];
        return true;
      } catch {
        return false;
      }
    }

    return {
      load,
      change(edit) {
        edit(load());
        if (!write(memory)) problem ||= FULL;
        announce();
      },
      // All or nothing. Says whether it was stored.
      replace(data) {
        const stored = write(data);
        announce();
        return stored;
      },
      isNewer: () => isNewer,
      problem: () => problem || (damaged === null ? "" : `Some stored progress could not be read. A copy is kept in this browser, as ${key}.unreadable.`),
    };
  };

  window.addEventListener("storage", announce);
  window.addEventListener("pageshow", (event) => event.persisted && announce());
})();
