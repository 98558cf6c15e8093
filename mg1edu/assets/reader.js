// Reads a typed number or formula. It must read as mg1edu/answers does: both pass tests/reader_cases.json.
(() => {
  "use strict";
  const words = window.mg1edu.vocabulary;
  const { limits, seconds } = words;
  const fill = (template, details) => template.replace(/\{(\d)\}/g, (_, i) => details[i]);

  class Unreadable extends Error {
    constructor(reason, ...details) {
      super(fill(words.messages[reason], details));
      this.reason = reason;
    }
  }

  const strip = (text) => text.replace(/^ +| +$/g, "");

  const rewrites = words.rewrites.map(([pattern, replacement]) => [new RegExp(pattern, "gs"), replacement]);

  function plainSigns(text) {
    text = text.replace(/[\u3000\uff01-\uff5e\u{1d400}-\u{1d7ff}]/gu, (styled) => styled.normalize("NFKC"));
    return Object.entries(words.characters).reduce((done, [fancy, plain]) => done.replaceAll(fancy, plain), text);
  }

  function tidy(text) {
    if ([...text].length > limits.length) throw new Unreadable("too_long", limits.length);
    text = plainSigns(text);
    for (const [pattern, ...readings] of words.ambiguous) {
      const found = new RegExp(pattern).exec(text.split("=").pop());
      if (found) throw new Unreadable("two_readings", ...readings.map((as) => as.replace(/\$(\d)/g, (_, i) => found[i])));
    }
    const lower = (raised) => [...raised].map((c) => "0123456789-"["⁰¹²³⁴⁵⁶⁷⁸⁹⁻".indexOf(c)]).join("");
    text = text.replace(/⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/g, (raised) => "^" + lower(raised));
    for (const [pattern, replacement] of rewrites) text = text.replace(pattern, replacement);
    text = text.replace(/√ *([0-9.]+)/g, "sqrt($1)").replaceAll("√", "sqrt");
    text = strip(text.replace(/^.*[=≈~≤]/s, ""));
    text = text.replace(/^([0-9]+) +([0-9]+\/[0-9]+)(?= |$)/, "($1+$2)");
    if (!text) throw new Unreadable("empty");
    return text;
  }

  function plainNumeral(digits) {
    if (/^[1-9]\d{0,2},\d{3}$/.test(digits)) {
      throw new Unreadable("two_readings", digits.replace(",", ""), digits.replace(",", "."));
    }
    if (/^\d*[.,]?\d*$/.test(digits)) return digits.replace(",", ".");
    if (/^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(digits)) return digits.replaceAll(",", "");
    if (/^[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/.test(digits)) return digits.replaceAll(".", "").replace(",", ".");
    throw new Unreadable("digits", digits);
  }

  // A token is [kind, text] for a number, name or function, and [sign] otherwise.
  function tokenize(text, symbols) {
    const known = new Map(words.functions.map((name) => [name, ["function", name]]));
    for (const command of ["\\frac", "\\root", "\\over"]) known.set(command, [command]);
    for (const name of [...Object.keys(words.constants), ...symbols]) {
      for (const spelling of [name, ...(words.spellings[name] ?? [])]) known.set(tidy(spelling), ["name", name]);
    }
    const longestFirst = [...known.keys()].sort((a, b) => b.length - a.length);
    const isLetter = (character) => /\p{L}/u.test(character ?? "");
    const tokens = [];
    let at = 0, depth = 0, wordStart = 0;
    while (at < text.length) {
      const rest = text.slice(at), [next] = rest;
      if (!(isLetter(next) && isLetter(text[at - 1]))) wordStart = at;
      const numeral = /^([0-9.,]*[0-9]\.?)([eE][+-]?[0-9]+)?/.exec(rest);
      const word = longestFirst.find((candidate) => rest.startsWith(candidate));
      if (numeral) {
        tokens.push(["number", plainNumeral(numeral[1]) + (numeral[2] ?? "").toLowerCase()]);
        at += numeral[0].length;
      } else if (word) {
        tokens.push(known.get(word));
        at += word.length;
      } else if ("+-*/^!()[]{} ".includes(next)) {
        const sign = "([{".includes(next) ? "(" : ")]}".includes(next) ? ")" : next;
        if (sign !== " ") tokens.push([sign]);
        depth += (sign === "(") - (sign === ")");
        if (depth > limits.depth) throw new Unreadable("too_deep", limits.depth);
        if (depth < 0) throw new Unreadable("brackets");
        at += 1;
      } else {
        const unknown = text.slice(wordStart, at) + (/^\\?[A-Za-z]*/.exec(rest)[0] || next);
        const allowed = [...symbols, "numbers", "+ - * / ^", "sqrt", "exp"].join(", ") + " and ln";
        throw new Unreadable("unknown", unknown, allowed);
      }
    }
    if (depth) throw new Unreadable("brackets");
    return tokens;
  }

  const enclosed = (node) => (["number", "name", "call", "group", "fraction"].includes(node[0]) ? node : ["group", node]);
  const fraction = (top, bottom) => ["fraction", enclosed(top), enclosed(bottom)];

  // One function for each rule of grammar.py.
  function parse(tokens) {
    let at = 0;
    const peek = () => tokens[at]?.[0];
    const take = (kind) => peek() === kind && tokens[at++];
    const expect = (kind) => {
      if (!take(kind)) throw new Unreadable("syntax");
    };
    const chain = (operand, kinds) => () => {
      let node = operand();
      while (peek() in kinds) node = [kinds[tokens[at++][0]], node, operand()];
      return node;
    };
    const bracketed = () => {
      expect("(");
      const inner = whole();
      expect(")");
      return inner;
    };
    const argument = () => {
      const [kind, digits] = tokens[at] ?? [];
      if (kind === "number" && digits.length > 1) {
        if (!/^\d+$/.test(digits)) throw new Unreadable("syntax");
        tokens.splice(at, 1, [kind, digits[0]], [kind, digits.slice(1)]);
      }
      const node = atom();
      return node[0] === "group" ? node[1] : node;
    };
    const atom = () => {
      if (take("\\frac")) return fraction(argument(), argument());
      if (take("\\root")) {
        const degree = fraction(["number", "1"], argument());
        return ["group", ["raise_to", enclosed(argument()), degree]];
      }
      const called = take("function");
      if (called[1] === "sqrt" && peek() === "\\frac") return ["call", "sqrt", atom()];
      return called ? ["call", called[1], bracketed()] : take("number") || take("name") || ["group", bracketed()];
    };
    const power = () => {
      let base = atom();
      if (take("!")) base = ["factorial", base];
      return take("^") ? ["raise_to", base, exponent()] : base;
    };
    const exponent = () => (take("-") ? ["negate", exponent()] : power());
    const row = () => {
      let node = power();
      while (["number", "name", "function", "(", "\\frac", "\\root"].includes(peek())) node = ["beside", node, power()];
      return node;
    };
    const signed = () => (take("-") ? ["negate", signed()] : take("+") ? signed() : row());
    const sum = chain(chain(signed, { "*": "multiply", "/": "divide" }), { "+": "add", "-": "subtract" });
    const whole = () => {
      const node = sum();
      return take("\\over") ? fraction(node, sum()) : node;
    };
    const tree = whole();
    if (at < tokens.length) throw new Unreadable("syntax");
    return tree;
  }

  const SIGNS = { add: " + ", subtract: " − ", multiply: "·", beside: "·", divide: "/", raise_to: "^" };

  function show([kind, a, b]) {
    if (kind === "number" || kind === "name") return a;
    if (kind === "group") return `(${show(a)})`;
    if (kind === "call") return `${a}(${show(b)})`;
    if (kind === "fraction") return `(${show(a)}/${show(b)})`;
    if (kind === "negate") return `−${show(a)}`;
    if (kind === "factorial") return `${show(a)}!`;
    return show(a) + SIGNS[kind] + show(b);
  }

  function descend(node, kinds) {
    while (kinds.includes(node[0])) node = node[1];
    return node;
  }

  const isWhole = ([kind, digits]) => kind === "number" && /^\d+$/.test(digits);
  const isMixedNumber = ([kind, a, b]) => kind === "beside" && b[0] === "fraction" && [a, b[1], b[2]].every(isWhole);

  function requireOneReading([kind, ...children]) {
    children.filter(Array.isArray).forEach(requireOneReading);
    const [left, right] = children;
    if (isMixedNumber([kind, left, right])) {
      throw new Unreadable("two_readings", `(${show(left)} + ${show(right)})`, `${show(left)}·${show(right)}`);
    }
    if (kind === "divide" && descend(right, ["negate"])[0] === "beside") {
      const top = show(left), whole = show(right);
      const first = /^−*/.exec(whole)[0] + show(descend(right, ["negate", "beside"]));
      const rest = whole.slice(first.length + 1);
      throw new Unreadable("two_readings", `${top}/(${first}·${rest})`, `(${top}/${first})·${rest}`);
    }
    if (kind === "beside") {
      const leading = descend(right, ["raise_to", "factorial"]);
      if (leading[0] === "number") throw new Unreadable("number_beside", leading[1]);
      const [before, base, exponent] = left[0] === "beside" ? left[2] : left;
      if (before === "raise_to" && exponent[0] !== "group" && (exponent[0] === "negate" || show(base) === "e")) {
        const [b, x, rest] = [base, exponent, right].map(show);
        throw new Unreadable("two_readings", `${b}^(${x}·${rest})`, `${b}^(${x})·${rest}`);
      }
    }
  }

  const factorial = (n) => (!Number.isInteger(n) || n < 0 || n > limits.factorial ? NaN : n ? n * factorial(n - 1) : 1);
  const FUNCTIONS = { sqrt: Math.sqrt, exp: Math.exp, ln: Math.log, log: Math.log };
  const OPERATIONS = {
    add: (a, b) => a + b,
    subtract: (a, b) => a - b,
    multiply: (a, b) => a * b,
    beside: (a, b) => a * b,
    divide: (a, b) => a / b,
    fraction: (a, b) => a / b,
    raise_to: (a, b) => (Math.abs(b) > limits.exponent ? NaN : a ** b),
    negate: (a) => -a,
    group: (a) => a,
    factorial,
  };

  function evaluate([kind, ...children], values = {}) {
    let value;
    if (kind === "number") value = Number(children[0]);
    else if (kind === "name") value = values[children[0]] ?? words.constants[children[0]];
    else if (kind === "call") value = FUNCTIONS[children[0]](evaluate(children[1], values));
    else value = OPERATIONS[kind](...children.map((child) => evaluate(child, values)));
    if (!Number.isFinite(value)) throw new Unreadable("no_value");
    return value;
  }

  function readArithmetic(text, symbols = []) {
    let tree = parse(tokenize(tidy(text), symbols));
    if (isMixedNumber(tree) && Number(tree[2][1][1]) < Number(tree[2][2][1])) tree = ["add", tree[1], tree[2]];
    requireOneReading(tree);
    return { tree, shown: show(tree), evaluate: (values) => evaluate(tree, values) };
  }

  // Only A to Z lose their case, as in Python's re.ASCII: a capital mu is not a micro sign.
  const fold = (text) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  const WORD = Object.keys(seconds).sort((a, b) => b.length - a.length).join("|");
  const START = "(?<![a-zμ])";
  const POWER = String.raw`(?: *\^ *(-?[0-9]|\{-?[0-9]\}|\(-?[0-9]\))| +(squared))?`;
  const UNIT = new RegExp(`(/ *|${START}per +|${START}an? +|${START})(${WORD})${POWER}\\.?$`);
  const NOUN = new RegExp(`${START}(${words.nouns.join("|")})(\\^2)?$`);
  const PART = new RegExp(`^([0-9.,]+) *(${WORD})(?![a-z]) *(?:and +|, +|\\+ *)?`);
  const COLONS = new RegExp(`^([0-9]+(?: *: *[0-9]+)+(?:[.,][0-9]+)?) *(${WORD})?$`);
  const NOUNS = words.nouns.filter((noun) => noun !== "x").join("|");
  const AFTER_FORMULA = new RegExp(
    `(?: +(?:${NOUNS}))?(?:(?: +/ *| +per +| +|(?:/ *|(?<=[0-9)}]))(?=[a-z]{2}))(${WORD})${POWER})?$`,
  );

  function readFormula(text, symbols = [], timeUnit = "") {
    const tidied = tidy(text), closing = AFTER_FORMULA.exec(fold(tidied));
    const formula = tidied.slice(0, closing.index), unit = closing[1] ?? "";
    const isOwnUnit = seconds[unit] === seconds[timeUnit];
    if (symbols.includes(unit) && new RegExp(words.uprightLetter).test(plainSigns(text))) {
      const { shown } = readArithmetic(formula, symbols);
      throw new Unreadable("two_readings", `(${shown})·${unit}`, shown);
    }
    try {
      return readArithmetic(text, symbols);
    } catch (error) {
      if (error.reason !== "unknown" || formula === tidied || (unit.length === 1 && !isOwnUnit)) throw error;
    }
    const expression = readArithmetic(formula, symbols);
    if (unit && timeUnit && !isOwnUnit) throw new Unreadable("other_unit", unit, timeUnit);
    return expression;
  }

  function splitUnit(text) {
    const percent = /(%|percent|per cent)$/.exec(fold(text));
    if (percent) return [text.slice(0, percent.index), 0.01, 0];
    const unit = UNIT.exec(fold(text));
    if (!unit) return [text, 1, null];
    const power = (unit[4] ? 2 : Number(unit[3]?.replace(/[{}()]/g, "") ?? 1)) * (unit[1] ? -1 : 1);
    return [text.slice(0, unit.index), seconds[unit[2]] ** power, power];
  }

  function readSingle(text) {
    let [amount, scale, power] = splitUnit(text);
    amount = strip(amount);
    const noun = NOUN.exec(fold(amount));
    if (noun) [amount, power] = [strip(amount.slice(0, noun.index)), power ?? 0];
    if (!amount) throw new Unreadable("digits", text);
    if (words.infinity.includes(fold(amount).replace(/^\+/, ""))) return [Infinity, scale, power];
    return [readArithmetic(amount).evaluate(), scale, power];
  }

  function readParts(text) {
    const parts = [];
    let rest = fold(text);
    for (let part; (part = PART.exec(rest)); rest = rest.slice(part[0].length)) parts.push([part[1], seconds[part[2]]]);
    if (!parts.length || (parts.length === 1 && !/^[0-9]/.test(rest))) return null;
    if (rest || parts.some(([, size], i) => i && size >= parts[i - 1][1])) throw new Unreadable("parts");
    return [parts.reduce((total, [digits, size]) => total + readArithmetic(digits).evaluate() * size, 0), 1, 1];
  }

  function readClock(text, wantedScale, wantedPower) {
    const clock = COLONS.exec(fold(text));
    if (!clock) return null;
    const digits = clock[1].replaceAll(" ", "").replace(",", "."), named = seconds[clock[2]];
    const fields = digits.split(":"), [first, second] = fields;
    if (!wantedPower && !named && fields.length === 2) {
      throw new Unreadable("two_readings", `${first}/${second}`, `${first}/(${first} + ${second})`);
    }
    if (!/^\d+(:[0-5]\d){1,2}(\.\d+)?$/.test(digits) || (fields.length === 3 && named && named !== 3600)) {
      throw new Unreadable("clock");
    }
    const size = fields.length === 3 ? 3600 : (named ?? (wantedScale === 1 ? 60 : wantedScale));
    if (![60, 3600].includes(size) && wantedPower === 1) {
      throw new Unreadable("two_readings", `${first} h ${second} min`, `${first} min ${second} s`);
    }
    return [fields.reduce((total, field, place) => total + (field * size) / 60 ** place, 0), 1, 1];
  }

  function readNumber(text, unit = "") {
    const [, wantedScale, wantedPower] = splitUnit(tidy(`1 ${unit}`));
    text = tidy(text).replace(/(?<=[0-9]) *[xX] *(?=10\^)/g, "*");
    let [value, scale, power] = readClock(text, wantedScale, wantedPower) ?? readParts(text) ?? readSingle(text);
    const hadUnit = power !== null;
    if (hadUnit && power !== (wantedPower ?? 0)) {
      const dimension = (of) => words.dimensions[of] ?? words.dimensions.other;
      throw new Unreadable("dimension", dimension(power), dimension(wantedPower ?? 0));
    }
    if (hadUnit) value *= scale / wantedScale;
    const number = String(Number(value.toPrecision(6))).replace("Infinity", "∞");
    return { value, hadUnit, shown: `${number} ${unit}`.trim() };
  }

  Object.assign(window.mg1edu, { readNumber, readFormula, Unreadable });
})();
