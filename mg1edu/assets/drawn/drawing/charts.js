// What was measured, in colour, against what the formula says, in ink.
import { counted, num, whole, withUnit } from "../words.js";

export const AXIS = { stroke: "faint", width: 1, alpha: 0.7 };
const FORMULA = { stroke: "ink", width: 2 };
const NO_FORMULA = ["Overloaded: there is no formula", "overload: no formula", "no formula"];
const RESTARTING = ["Restarts when the system is next empty", "restarts when empty"];
export const GAUGE_HEIGHT = 50;

/** A bar that grows towards the formula's mark. `parts` are [value, colour], laid end to end. `top` ends the scale. */
export function drawGauge(pen, box, { label, parts, formula, sum, top, unit, counting = true }) {
  const y = box.y + (box.h - GAUGE_HEIGHT) / 2;
  const measured = parts[0][0] === null ? null : parts.reduce((total, [value]) => total + value, 0);
  const xOf = (value) => box.x + box.w * Math.min(1, value / (top ?? 1.35 * (formula ?? measured)) || 0);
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
  pen.path(
    [
      [xOf(formula), y + 17],
      [xOf(formula), y + 33],
    ],
    FORMULA,
  );
  const wordings = [
    ...(sum ? [`formula ${sum.map((term) => num(term)).join(" + ")} = ${num(formula)}`] : []),
    `formula ${num(formula)}`,
  ];
  pen.text(counting ? wordings : RESTARTING, xOf(formula), y + 42, { align: "center", within: box });
}

/** The formula's value as a dashed line across a graph. */
export function drawLevel(pen, [left, right], y, words) {
  pen.path(
    [
      [left, y],
      [right, y],
    ],
    { ...FORMULA, width: 1.5, dash: [5, 5] },
  );
  pen.rect(left + 5, y - 18, pen.measure(words) + 6, 16, { fill: "paper", alpha: 0.8 }, 3);
  pen.text(words, left + 8, y - 10);
}

/** The mean wait so far against the number of customers, on a logarithmic axis, against the formula. */
export function drawSettling(pen, box, { tally, formula, unit }) {
  const [history, count] = [tally.history("wait"), tally.count("wait")];
  const plot = { x: box.x + 1, y: box.y + 24, w: box.w - 6, h: box.h - 45 };
  const decades = Math.max(3, Math.log10(count) + 0.1);
  const top = Math.max(1.7 * formula, ...history.slice(formula === null ? 0 : -60).map(([, mean]) => 1.1 * mean)) || 1;
  const at = ([customers, mean]) => [
    plot.x + (plot.w * Math.log10(customers)) / decades,
    plot.y + plot.h * (1 - mean / top),
  ];
  const [start] = pen.text(withUnit(tally.mean("wait"), unit), box.x + box.w, box.y + 8, {
    align: "right",
    bold: true,
  });
  pen.text([`Mean wait of ${counted(count, "customer")}`, "Mean wait so far"], box.x, box.y + 8, {
    room: start - box.x - 8,
  });
  pen.path([[plot.x, plot.y], at([1, 0]), [plot.x + plot.w, plot.y + plot.h]], AXIS);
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
  if (formula === null) return pen.text(NO_FORMULA, plot.x + 8, plot.y + 10, { room: plot.w - 8 });
  const [, y] = at([1, formula]);
  drawLevel(pen, [plot.x, plot.x + plot.w], y, `formula ${withUnit(formula, unit)}`);
  if (!tally.counting)
    pen.text(RESTARTING, plot.x + plot.w, Math.max(y + 11, plot.y + plot.h - 12), { align: "right", room: plot.w - 8 });
}

/** Bars for 0, 1, 2, …, with the formula's mark on each. `measured` may hold nulls, and `formula` may be null. */
export function drawBars(pen, box, { label, measured, formula, colour, counting }) {
  const [, labelEnd] = pen.text(label, box.x, box.y + 8, { within: box });
  const [base, pitch] = [box.y + box.h - 19, box.w / measured.length];
  const top = 1.12 * Math.max(...(formula ?? measured)) || 1;
  const height = (value) => (base - box.y - 22) * Math.min(1, value / top);
  measured.forEach((value, n) => {
    const x = box.x + n * pitch;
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
      [box.x, base],
      [box.x + box.w, base],
    ],
    AXIS,
  );
  const key = formula ? "━ formula" : "no formula";
  pen.text(key, box.x + box.w, box.y + (labelEnd + pen.measure(key) + 12 < box.x + box.w ? 8 : 26), { align: "right" });
}
