// Charts that compare what was measured, in colour, with what the formula says, in the colour of the text.
import { num, whole, withUnit } from "../words.js";

export const AXIS = { stroke: "faint", width: 1, alpha: 0.7 };
const FORMULA = { stroke: "ink", width: 2 };
const NO_FORMULA = ["Overloaded: there is no formula", "overload: no formula", "no formula"];
const RESTARTING = ["Restarts when the system is next empty", "restarts when empty"];
export const GAUGE_HEIGHT = 50;

/**
 * A bar that grows towards the formula's mark. `parts` are [value, colour], laid end to end. `top` ends the scale.
 * A `yardstick` is a second mark to compare with, as [value, name].
 */
export function drawGauge(pen, box, { label, parts, formula, sum, yardstick, top, unit, counting = true }) {
  const y = box.y + (box.h - GAUGE_HEIGHT) / 2;
  const measured = parts[0][0] === null ? null : parts.reduce((total, [value]) => total + value, 0);
  const end = top ?? Math.max(1.35 * (formula ?? measured), measured);
  const xOf = (value) => box.x + box.w * Math.min(1, value / end || 0);
  const [valueStart] = pen.text(withUnit(measured, unit), box.x + box.w, y + 8, { align: "right", bold: true });
  pen.text(label, box.x, y + 8, { room: valueStart - box.x - 8 });
  pen.rect(box.x, y + 19, box.w, 11, { fill: "faint", alpha: 0.18 }, 2);
  let reached = 0;
  for (const [value, colour] of measured === null ? [] : parts) {
    pen.rect(xOf(reached), y + 19, xOf(reached + value) - xOf(reached), 11, {
      fill: colour,
      alpha: counting ? 1 : 0.35,
    });
    reached += value;
  }
  if (formula === null) return pen.text(NO_FORMULA, box.x, y + 42, { within: box });
  const mark = (value, look) =>
    pen.path(
      [17, 33].map((down) => [xOf(value), y + down]),
      look,
    );
  const name = (value, wordings, within) => pen.text(wordings, xOf(value), y + 42, { align: "center", within });
  mark(formula, FORMULA);
  if (!counting) return name(formula, RESTARTING, box);
  const wordings = [
    ...(sum ? [`formula: ${sum.map((term) => num(term)).join(" + ")} = ${withUnit(formula, unit)}`] : []),
    `formula: ${withUnit(formula, unit)}`,
    `formula: ${num(formula)}`,
  ];
  if (!yardstick) return name(formula, wordings, box);
  mark(yardstick[0], { ...FORMULA, width: 1.5, dash: [2, 3] });
  const [low, high] = [
    [formula, wordings[0]],
    [yardstick[0], `${yardstick[1]}: ${withUnit(yardstick[0], unit)}`],
  ].sort(([a], [b]) => a - b);
  const middle = xOf((low[0] + high[0]) / 2) - box.x;
  const parting = Math.max(pen.measure(low[1]) + 9, Math.min(middle, box.w - pen.measure(high[1]) - 9));
  name(...low, { ...box, w: parting - 8 });
  name(...high, { ...box, x: box.x + parting + 8, w: box.w - parting - 8 });
}

/** The largest round number that is at most `top`. */
export function roundBelow(top) {
  const power = 10 ** Math.floor(Math.log10(top));
  return power * ([8, 6, 5, 4, 3, 2].find((digit) => digit * power <= top) ?? 1);
}

/** An upright axis from 0 to `top`, with one `tick`, labelled `say(tick)`. Returns the rest of `box`, to plot in. */
export function drawScale(pen, box, top, say, tick = roundBelow(top)) {
  const gutter = Math.max(pen.measure(say(tick)), pen.measure("00")) + 9;
  const [x, base] = [box.x + gutter, box.y + box.h];
  pen.path(
    [box.y, base].map((y) => [x, y]),
    AXIS,
  );
  for (const value of [0, tick]) {
    const y = base - (box.h * value) / top;
    pen.path(
      [x - 4, x].map((along) => [along, y]),
      AXIS,
    );
    pen.text(value ? say(value) : "0", x - 7, y, { align: "right", alpha: 0.75 });
  }
  return { ...box, x, w: box.w - gutter };
}

/** The formula's value as a dashed line across a graph. */
export function drawLevel(pen, ends, y) {
  pen.level(...ends, y, { ...FORMULA, width: 1.5, dash: [5, 5] });
}

/** A graph's `title`, what was `measured` and the key to the formula's line. They go above it, to cover nothing. */
export function drawHeading(pen, box, { title, measured, formula, unit }) {
  const [y, right] = [box.y + 25, box.x + box.w];
  pen.text(title, box.x, box.y + 8, { within: box });
  const [start] = pen.text(formula === null ? "no formula" : `formula: ${withUnit(formula, unit)}`, right, y, {
    align: "right",
  });
  if (formula !== null) drawLevel(pen, [start - 20, start - 5], y);
  pen.text(measured, box.x, y, { bold: true, room: start - box.x - 28 });
}

/** The mean wait so far against the number of customers, on a logarithmic axis, with the formula's value. */
export function drawSettling(pen, box, { tally, formula, unit }) {
  const [history, count] = [tally.history("wait"), tally.count("wait")];
  const decades = Math.max(3, Math.log10(count) + 0.1);
  const top = Math.max(1.7 * formula, ...history.slice(formula === null ? 0 : -60).map(([, mean]) => 1.1 * mean)) || 1;
  const graph = { x: box.x, y: box.y + 42, w: box.w - 5, h: box.h - 77 };
  const plot = drawScale(pen, graph, top, (time) => withUnit(time, unit));
  const at = ([customers, mean]) => [
    plot.x + (plot.w * Math.log10(customers)) / decades,
    plot.y + plot.h * (1 - mean / top),
  ];
  const mean = withUnit(tally.mean("wait"), unit);
  const unsettled = formula !== null && Math.abs(tally.mean("wait") - formula) > 0.1 * formula;
  const title = unsettled
    ? ["Mean wait: the run is too short to settle yet", "Mean wait: not settled yet"]
    : "Mean wait";
  drawHeading(pen, box, {
    title: tally.counting ? title : RESTARTING,
    measured: [`All ${whole(count)} so far: ${mean}`, `So far: ${mean}`, mean],
    formula,
    unit,
  });
  pen.path([at([1, 0]), [plot.x + plot.w, plot.y + plot.h]], AXIS);
  pen.text("customers served (log scale)", plot.x + plot.w / 2, box.y + box.h - 7, { align: "center", alpha: 0.75 });
  for (let decade = 0; decade <= decades; decade += Math.ceil((decades * 64) / plot.w)) {
    const [x, y] = at([10 ** decade, 0]);
    pen.path(
      [
        [x, y],
        [x, y + 4],
      ],
      AXIS,
    );
    pen.text(decade < 6 ? whole(10 ** decade) : `${whole(10 ** (decade - 6))}M`, x, y + 13, {
      align: "center",
      within: box,
      alpha: 0.75,
    });
  }
  const alpha = tally.counting ? 1 : 0.35;
  pen.clipped({ ...plot, w: box.w, h: plot.h + 4 }, () => {
    pen.path(history.map(at), { stroke: "waiting", width: 2.5, alpha });
    if (count) pen.circle(...at(history.at(-1)), 4, { fill: "waiting", alpha });
  });
  if (formula !== null) drawLevel(pen, [plot.x, plot.x + plot.w], at([1, formula])[1]);
}

/**
 * Bars for 0, 1, 2, …, with the formula's mark on each. `measured` may hold nulls, and `formula` may be null.
 * `say(value)` gives a label for the scale.
 */
export function drawBars(pen, box, { label, measured, formula, colour, counting, say = num }) {
  const [, labelEnd] = pen.text(label, box.x, box.y + 8, { within: box });
  const key = formula ? "lines: formula" : "no formula";
  const keyY = box.y + (labelEnd + pen.measure(key) + 16 < box.x + box.w ? 8 : 24);
  pen.text(key, box.x + box.w, keyY, { align: "right", alpha: 0.75 });
  const [base, top] = [box.y + box.h - 19, Math.max(1.05 * Math.max(...(formula ?? [0])), ...measured) || 1];
  const plot = drawScale(pen, { ...box, y: keyY + 14, h: base - keyY - 14 }, top, say);
  const pitch = plot.w / measured.length;
  const height = (value) => (plot.h * value) / top;
  measured.forEach((value, n) => {
    const x = plot.x + n * pitch;
    pen.rect(x + pitch * 0.18, base - height(value), pitch * 0.64, height(value), {
      fill: colour,
      alpha: counting ? 0.85 : 0.3,
    });
    if (formula)
      pen.path(
        [0.1, 0.9].map((along) => [x + pitch * along, base - height(formula[n])]),
        FORMULA,
      );
    pen.text(String(n), x + pitch / 2, base + 11, { align: "center", alpha: 0.75 });
  });
  pen.path(
    [
      [plot.x, base],
      [box.x + box.w, base],
    ],
    AXIS,
  );
}
