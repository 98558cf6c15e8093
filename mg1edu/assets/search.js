// Takes over Sphinx's search, which finds only whole pages, and cannot show a snippet from file://.
(() => {
  "use strict";
  const { element, typeset } = window.mg1edu;
  const { sections, names } = window.mg1edu.search;
  const GREEK = { ρ: "rho", λ: "lambda", μ: "mu", σ: "sigma", π: "pi" };
  const FORMULA = /(\\\(.*?\\\))/;
  const WORD = /[\p{L}\p{N}]+/gu;
  const MOST_RESULTS = 30;
  const AROUND = 110; // characters of a snippet on each side of the first match
  const stemmer = new Stemmer();
  const stems = new Map();

  // "Utilisation", "utilization" and "utilized" come to one stem, and so do ρ and "rho".
  function stem(word) {
    if (!stems.has(word)) {
      const plain = word.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
      stems.set(word, stemmer.stemWord(GREEK[plain] ?? plain.replace(/(?<=..[iy])s(?=e[sd]?$|ing$|ation)/, "z")));
    }
    return stems.get(word);
  }

  const stemsOf = (text) => (text.match(WORD) ?? []).map(stem);
  const startsAt = (words, phrase, at) => phrase.every((word, i) => words[at + i] === word);
  const count = (words, phrase) => words.filter((_, at) => startsAt(words, phrase, at)).length;

  // The query as a list of things to find. Each is a list of phrases, any of which will do.
  function understand(query) {
    const typed = query.match(WORD) ?? [];
    const [words, wanted, notes] = [typed.map(stem), [], []];
    const known = names.flatMap((row) => row.map((name) => ({ row, phrase: stemsOf(name) })));
    known.sort((a, b) => b.phrase.length - a.phrase.length);
    for (let at = 0; at < words.length; ) {
      const name = known.find(({ phrase }) => phrase.length && startsAt(words, phrase, at));
      const ours = name && stemsOf(name.row[0]);
      if (name && String(ours) !== String(name.phrase)) {
        wanted.push([ours, name.phrase]);
        notes.push(`This book says “${name.row[0]}” for “${typed.slice(at, at + name.phrase.length).join(" ")}”.`);
      } else if (name) wanted.push([ours]);
      else if (words.length === 1 || !stopwords.includes(typed[at].toLowerCase())) wanted.push([[words[at]]]);
      at += name?.phrase.length ?? 1;
    }
    return { wanted, notes, whole: words };
  }

  // A word that is nowhere in the book may be the start of one that is, as "pollac" is.
  function completed(phrases) {
    const [[start, ...more]] = phrases;
    if (more.length || phrases.length > 1 || start.length < 3 || vocabulary.has(start)) return phrases;
    return [...vocabulary].filter((word) => word.startsWith(start)).map((word) => [word]);
  }

  const indexed = sections.map((section) => ({
    ...section,
    title: stemsOf(section.headings.at(-1)),
    page: stemsOf(section.headings[0]),
    passages: section.texts.map(stemsOf),
  }));
  const vocabulary = new Set(indexed.flatMap(({ title, passages }) => [title, ...passages].flat()));
  const hits = (words, phrases) => phrases.reduce((sum, phrase) => sum + count(words, phrase), 0);

  function rank(section, wanted, whole) {
    const counts = section.passages.map((words) => wanted.map((phrases) => hits(words, phrases)));
    const worth = wanted.map((phrases, i) => {
      const inText = counts.reduce((sum, row) => sum + row[i], 0);
      return Math.log1p(inText) + 4 * Math.sign(hits(section.title, phrases)) + 0.5 * Math.sign(hits(section.page, phrases));
    });
    if (worth.includes(0) || worth.every((each) => each === 0.5)) return null;
    const fit = counts.map((row, n) => row.filter(Boolean).length + (whole.length > 1 && count(section.passages[n], whole) > 0));
    const best = Math.max(0, ...fit);
    // A section that teaches a thing comes before the exercises that use it.
    const weight = /^exercises$/i.test(section.headings.at(-1)) ? 0.5 : 1;
    return { section, text: section.texts[fit.indexOf(best)] ?? section.texts[0] ?? "", score: weight * worth.reduce((a, b) => a + b, best) };
  }

  // Highlights the phrases. The text is never taken as HTML, and a formula is never cut or highlighted.
  function withMarks(text, phrases, around = Infinity) {
    const pieces = text.split(FORMULA).flatMap((part, i) => (i % 2 ? [part] : part.split(/([\p{L}\p{N}]+)/u).filter(Boolean)));
    const words = pieces.flatMap((piece, at) => stemsOf(piece).map((word) => ({ word, at })));
    const plain = words.map(({ word }) => word);
    const marked = new Set(phrases.flatMap((phrase) => words.flatMap((_, n) => (startsAt(plain, phrase, n) ? words.slice(n, n + phrase.length).map(({ at }) => at) : []))));
    let [from, length] = [marked.size ? Math.min(...marked) : 0, 0];
    let to = from;
    while (from > 0 && length < around) length += pieces[--from].length;
    while (to < pieces.length && length < 2.5 * around) length += pieces[to++].length;
    const shown = pieces.map((piece, at) => {
      if (FORMULA.test(piece)) return element("span", { className: "math" }, piece);
      return marked.has(at) ? element("mark", {}, piece) : piece;
    });
    return [from ? "…" : "", ...shown.slice(from, to), to < pieces.length ? "…" : ""];
  }

  function result({ section: { address, headings }, text }, phrases) {
    const link = element("a", { href: address }, ...withMarks(headings.at(-1), phrases));
    const within = headings.length > 1 ? [element("span", { className: "mg-within" }, ...withMarks(headings[0], []))] : [];
    return element("li", {}, link, " ", ...within, element("p", {}, ...withMarks(text, phrases, AROUND)));
  }

  Search.performSearch = (query) => {
    const { wanted: asked, notes, whole } = understand(query);
    const wanted = asked.map(completed);
    const found = wanted.length ? indexed.map((section) => rank(section, wanted, whole)).filter(Boolean) : [];
    found.sort((a, b) => b.score - a.score);
    const tally = found.length === 1 ? "One section has" : `${found.length || "No"} sections have`;
    const rest = found.length > MOST_RESULTS ? `The best ${MOST_RESULTS} follow.` : found.length ? "" : "Try fewer words, or other ones.";
    const list = element("ol", { className: "mg-found" }, ...found.slice(0, MOST_RESULTS).map((each) => result(each, wanted.flat())));
    // The query is the reader's text, and must not be typeset.
    const summary = element("p", { role: "status", className: "mathjax_ignore tex2jax_ignore" }, [`${tally} “${query}”.`, ...notes, rest].join(" "));
    document.getElementById("search-results").replaceChildren(summary, list);
    typeset(list);
  };
})();
