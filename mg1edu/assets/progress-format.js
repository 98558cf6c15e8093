// What stored progress may hold, and how two copies are merged. docs/questions.md describes the format.
(() => {
  "use strict";
  const FORMAT = "mg1edu progress";
  const VERSION = 2;
  const RANKS = ["seen", "hinted", "unaided"];
  const HELPS = ["solution", "guessing", "earlier", "hint", "feedback", "none"];
  const SHOWN = new RegExp(`^\\d+ (numbers|${HELPS.join("|")})$`);

  const isRecord = (value) => value !== null && typeof value === "object" && !Array.isArray(value);
  const isCount = (value) => Number.isSafeInteger(value) && value >= 0;
  const isText = (value) => typeof value === "string";
  const isFlag = (value) => typeof value === "boolean";
  const isOther = (other) => isRecord(other) && isCount(other.variant) && isText(other.answer);
  const FIELDS = new Map(Object.entries({
    answer: (value) => value === null || isText(value),
    variant: isCount,
    hints: isCount,
    since: isCount,
    right: (value) => value === false || HELPS.includes(value),
    at: isCount,
    others: (value) => Array.isArray(value) && value.every(isOther),
    best: (value) => RANKS.includes(value),
    solved: isFlag,
    missed: isCount,
    passed: isCount,
    shown: (value) => isRecord(value) && Object.entries(value).every(([key, time]) => SHOWN.test(key) && isCount(time)),
  }));

  // With no prototype, an id such as "__proto__" or "constructor" is a name like any other.
  const table = () => Object.create(null);
  const empty = () => ({ format: FORMAT, version: VERSION, questions: table(), pages: table() });
  const quoted = (name) => `“${name.slice(0, 60)}”`;

  // Gives all that can be read of a parsed value, and a phrase for each fault.
  function read(value) {
    const [data, faults] = [empty(), []];
    const isOurs = isRecord(value) && (value.format === FORMAT || (value.format === undefined && isRecord(value.questions) && "pages" in value));
    if (!isOurs) return { data, faults: ["it is not progress from this book"] };
    if (value.version > VERSION) return { data, faults: ["it was saved by a newer edition of this book"] };
    if (value.version !== 1 && value.version !== VERSION) return { data, faults: ["it is damaged: its version is missing or unknown"] };
    const entries = (part) => {
      if (isRecord(value[part])) return Object.entries(value[part]);
      faults.push(`it is damaged: its ${part} are missing`);
      return [];
    };
    for (const [id, record] of entries("questions")) {
      if (!isRecord(record)) faults.push(`it is damaged: question ${quoted(id)} cannot be read`);
      data.questions[id] = {};
      for (const [name, field] of isRecord(record) ? Object.entries(record) : []) {
        if (FIELDS.get(name)?.(field)) data.questions[id][name] = field;
        else faults.push(`it is damaged: the ${quoted(name)} of question ${quoted(id)} cannot be read`);
      }
    }
    for (const [page, ids] of entries("pages")) {
      if (Array.isArray(ids) && ids.every(isText)) data.pages[page] = ids;
      else faults.push(`it is damaged: the list for page ${quoted(page)} cannot be read`);
    }
    return { data, faults };
  }

  // A record with no `at` is from format 1, which did not say what help was taken, or when. Time 1 is "long ago".
  function upgraded(record = {}) {
    if ("at" in record) return record;
    const { variant = 0, answer, hints, solved } = record;
    const [added, shown] = [{ at: 0 }, { ...record.shown }];
    if (hints) shown[`${variant} hint`] = 1;
    if (answer) shown[`${variant} ${solved ? "earlier" : "feedback"}`] = 1;
    if (!solved && (answer || hints)) added.missed = 1;
    return { ...record, ...added, shown };
  }

  const better = (a, b) => (RANKS.indexOf(a) > RANKS.indexOf(b) ? a : b);
  const later = (a, b) => (a === undefined || b > a ? b : a);
  const keysOf = (a = {}, b = {}) => [...new Set([...Object.keys(a), ...Object.keys(b)])].sort();
  const draftOf = ({ answer, variant, hints, since, right, at }) => ({ answer, variant, hints, since, right, at });

  // Every rule is a maximum or a union, so neither the order of merging nor repeating it can matter.
  function mergeRecords(one, two) {
    const [a, b] = [upgraded(one), upgraded(two)];
    const precedence = (record) => {
      const draft = JSON.stringify(draftOf(record));
      return [record.at, Boolean(record.answer), draft.length, draft];
    };
    const [forA, forB] = [precedence(a), precedence(b)];
    const differs = forA.findIndex((value, n) => value !== forB[n]);
    const draft = draftOf(forA[differs] > forB[differs] ? a : b);
    const spelt = ({ variant = 0, answer }) => JSON.stringify({ variant, answer });
    const answers = new Set([a, b, ...(a.others ?? []), ...(b.others ?? [])].filter(({ answer }) => answer).map(spelt));
    answers.delete(spelt(draft));
    const merged = {
      ...draft,
      others: answers.size ? [...answers].sort().map((text) => JSON.parse(text)) : undefined,
      best: better(a.best, b.best),
      solved: a.solved || b.solved || undefined,
      missed: later(a.missed, b.missed),
      passed: later(a.passed, b.passed),
      shown: Object.fromEntries(keysOf(a.shown, b.shown).map((key) => [key, later(a.shown?.[key], b.shown?.[key])])),
    };
    return Object.fromEntries(Object.entries(merged).filter(([, value]) => value !== undefined));
  }

  function merge(a, b) {
    const merged = empty();
    for (const id of keysOf(a.questions, b.questions)) merged.questions[id] = mergeRecords(a.questions[id], b.questions[id]);
    for (const page of keysOf(a.pages, b.pages)) merged.pages[page] = [...new Set([...(a.pages[page] ?? []), ...(b.pages[page] ?? [])])].sort();
    return merged;
  }

  window.mg1edu.progressFormat = { VERSION, isRecord, isCount, empty, read, upgraded, better, mergeRecords, merge };
})();
