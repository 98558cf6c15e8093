// Turns what was typed into a queue. Whatever could mean two things is refused.
import { empirical, gamma } from "../model/random.js";

export const LABELS = {
  rate: "Arrival rate",
  mean: "Mean service",
  sd: "Standard deviation",
  times: "Pasted service times",
  target: "Target mean wait",
};
/** In milliseconds. */
const UNITS = new Map([
  ["ms", 1],
  ["s", 1000],
  ["min", 60_000],
  ["h", 3_600_000],
]);
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const COULD_BE_ONE_NUMBER = /^(\d+,\d+|\d{1,3}(,\d{3})+(\.\d*)?)$/;

export class BadInput extends Error {
  constructor(field, message) {
    super(message);
    this.field = field;
  }
}

const quoted = (text) => `“${text.length > 24 ? `${text.slice(0, 24)}…` : text}”`;

/** A decimal or a fraction, as its `value` and as Python `code`. The code is built from the numbers, not the text. */
function readNumber(field, text, { name = LABELS[field], zero = false } = {}) {
  const refuse = (why) => new BadInput(field, `${name} ${why}.`);
  if (!text.trim()) throw refuse("is empty. Type a number");
  const parts = text
    .replaceAll("−", "-")
    .split("/")
    .map((part) => part.trim());
  if (/\d,\d/.test(text)) throw refuse(`is ${quoted(text)}, and a comma could mean two things. Write 1.5 or 1500`);
  if (parts.length > 2 || !parts.every((part) => DECIMAL.test(part))) {
    throw refuse(`must be a number with no unit, such as 2.5 or 1/6, but it is ${quoted(text)}`);
  }
  const [above, below = 1] = parts.map(Number);
  const value = above / below;
  if (!below) throw refuse("divides by zero");
  if (value < 0 || (!value && !zero))
    throw refuse(`must be ${zero ? "0 or more" : "more than 0"}, but it is ${quoted(text)}`);
  if (value !== 0 && !(value >= 1e-12 && value <= 1e12))
    throw refuse("must be between 1e-12 and 1e12. Choose another unit of time");
  return { value, code: parts.map(Number).join(" / ") };
}

/** Spaces, new lines and semicolons separate the times. So do commas, unless they could be inside a number. */
function readTimes(text) {
  const bare = text
    .trim()
    .replace(/^\[(.*)\]$/s, "$1")
    .trim();
  const items = bare.split(!/[\s;]/.test(bare) ? "," : /(?:[\s;]|,(?!\d))+/).filter(Boolean);
  if (COULD_BE_ONE_NUMBER.test(bare)) {
    throw new BadInput(
      "times",
      `${LABELS.times} has ${quoted(bare)}, and a comma could mean two things. Put one time on each line.`,
    );
  }
  const times = items.map(
    (item, i) => readNumber("times", item, { name: `Pasted time number ${i + 1}`, zero: true }).value,
  );
  if (!times.some(Boolean)) throw new BadInput("times", `${LABELS.times} must hold a time that is more than 0.`);
  return times;
}

function readRate({ rate, unit, per }) {
  for (const [field, name] of Object.entries({ unit, per })) {
    if (name && !UNITS.has(name))
      throw new BadInput(field, `The address names the unknown unit ${quoted(name)}. Choose one from the list.`);
  }
  if (per && !unit)
    throw new BadInput("unit", "To count arrivals in a unit of their own, also choose the unit that times are in.");
  const { value, code } = readNumber("rate", rate);
  const [time, counted] = per ? [UNITS.get(unit), UNITS.get(per)] : [1, 1];
  const conversion = time === counted ? "" : time > counted ? ` * ${time / counted}` : ` / ${counted / time}`;
  return { value: (value * time) / counted, code: code + conversion, scale: counted / time };
}

/** `rate.value` is per unit of service time, and `rate.scale` turns such a rate back into the reader's unit. */
export function readQueue(typed) {
  const [rate, { unit, per }] = [readRate(typed), typed];
  if (typed.times.trim()) {
    const times = readTimes(typed.times);
    const law = empirical(times);
    const variance = times.reduce((sum, time) => sum + (time - law.mean) ** 2, 0) / times.length;
    return {
      rate,
      unit,
      per,
      times,
      law,
      sd: { value: times.some((time) => time !== times[0]) ? Math.sqrt(variance) : 0 },
    };
  }
  const [mean, sd] = [readNumber("mean", typed.mean), readNumber("sd", typed.sd, { zero: true })];
  return { rate, unit, per, mean, sd, law: gamma(mean.value, (sd.value / mean.value) ** 2) };
}

export const readTarget = (text) => (text.trim() ? readNumber("target", text) : null);
