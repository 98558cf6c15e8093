// The means with the reader's numbers put in, and the Python that gives the same.
import {
  highestRate,
  isStable,
  load,
  meanBusyPeriod,
  meanExcess,
  meanNumber,
  meanNumberWaiting,
  meanResidual,
  meanResponse,
  meanWait,
} from "../model/formulas.js";
import { num, withUnit } from "../words.js";
import { LEVELS } from "./percentiles.js";

/** Near 1, ρ needs more digits, or 1 − ρ would have none. */
export const loadDigits = (rho) => (rho < 1 - 1e-12 ? Math.min(15, 4 + Math.floor(-Math.log10(1 - rho))) : 4);
const showLoad = (rho) => num(rho, loadDigits(rho));

/** Each row is a name, the formula, the formula with numbers, the result, and the Python for it. */
export function meansOf({ rate: { value: rate, scale }, law, sd, unit, per }) {
  const [λ, S, S2, ρ] = [num(rate, 4), num(law.mean, 4), num(law.secondMoment, 4), showLoad(load(rate, law))];
  const time = (value) => withUnit(value, unit, 4);
  const given = num(rate * scale, 6);
  const conversion = scale > 1 ? `${given} / ${num(scale)}` : `${given} × ${num(1 / scale)}`;
  const converted = [
    `Rate per ${unit}`,
    `λ = ${given} per ${per}`,
    conversion,
    `${λ} per ${unit}`,
    "queue.arrival_rate",
  ];
  const always = [
    ...(scale === 1 ? [] : [converted]),
    ["Load", "ρ = λ E[S]", `${λ} × ${S}`, ρ, "queue.utilization"],
    [
      "Second moment",
      "E[S²] = E[S]² + σ²",
      `${S}² + ${num(sd.value, 4)}²`,
      `${S2}${unit && ` ${unit}²`}`,
      "service.moment(2)",
    ],
  ];
  if (!isStable(rate, law)) return always;
  const [W, T] = [meanWait(rate, law), meanResponse(rate, law)];
  return [
    ...always,
    ["Mean wait", "E[W] = λ E[S²] / (2 (1 − ρ))", `${λ} × ${S2} / (2 × (1 − ${ρ}))`, time(W), "queue.wait.mean()"],
    ["Mean time in the system", "E[T] = E[W] + E[S]", `${num(W, 4)} + ${S}`, time(T), "queue.response.mean()"],
    [
      "Mean number waiting",
      "E[N_Q] = λ E[W]",
      `${λ} × ${num(W, 4)}`,
      num(meanNumberWaiting(rate, law), 4),
      "queue.number_waiting.mean()",
    ],
    [
      "Mean number in the system",
      "E[N] = λ E[T]",
      `${λ} × ${num(T, 4)}`,
      num(meanNumber(rate, law), 4),
      "queue.number.mean()",
    ],
    [
      "Mean residual",
      "E[R] = λ E[S²] / 2",
      `${λ} × ${S2} / 2`,
      time(meanResidual(rate, law)),
      "queue.utilization * queue.residual.mean()",
    ],
    [
      "Mean residual, if busy",
      "E[S_e] = E[S²] / (2 E[S])",
      `${S2} / (2 × ${S})`,
      time(meanExcess(law)),
      "queue.residual.mean()",
    ],
    [
      "Mean busy period",
      "E[B] = E[S] / (1 − ρ)",
      `${S} / (1 − ${ρ})`,
      time(meanBusyPeriod(rate, law)),
      "queue.busy_period.mean()",
    ],
  ];
}

/** The same kind of rows, for the most traffic that keeps the mean wait within `target`. */
export function limitsOf({ rate, law, unit, per }, target) {
  const highest = highestRate(law, target.value);
  const [w, λ, S] = [target.value, highest, law.mean].map((value) => num(value, 4));
  const rows = [
    [
      "Highest rate",
      "λ = 2w / (E[S²] + 2w E[S])",
      `2 × ${w} / (${num(law.secondMoment, 4)} + 2 × ${w} × ${S})`,
      `${λ}${unit && ` per ${unit}`}`,
      "highest",
    ],
    ["Highest load", "ρ = λ E[S]", `${λ} × ${S}`, showLoad(load(highest, law)), "highest * service.mean()"],
  ];
  const converted = [
    `Highest rate per ${per}`,
    "",
    `${λ} × ${num(rate.scale, 4)}`,
    `${num(highest * rate.scale, 4)} per ${per}`,
    `highest * ${rate.scale}`,
  ];
  return rate.scale === 1 ? rows : [...rows, converted];
}

export function pythonFor(queue, target) {
  const { rate, law, mean, sd, times, unit } = queue;
  const printed = (rows) => rows.map(([name, , , , code]) => `print("${name}:", ${code})`);
  const listed = times && `${times.join(", ")},`.replace(/(.{1,72},)( |$)/g, "    $1\n");
  const service = times
    ? `Empirical([\n${listed}])`
    : sd.value
      ? `Gamma(mean=${mean.code}, sd=${sd.code})`
      : `Deterministic(${mean.code})`;
  const percentiles = ["wait", "response"].map(
    (name) => `print("Exact percentiles of the ${name}:", queue.${name}.ppf([${LEVELS.join(", ")}]))`,
  );
  return [
    "import mg1edu as mg",
    "",
    `service = mg.${service}`,
    `queue = mg.MG1(arrival_rate=${rate.code}, service=service)${unit && `  # per ${unit}`}`,
    ...printed(meansOf(queue)),
    ...(target
      ? ["", `highest = mg.max_arrival_rate(service, wait=${target.code})`, ...printed(limitsOf(queue, target))]
      : []),
    "",
    ...(isStable(rate.value, law) ? percentiles : ["# It is overloaded, so it has no mean wait and no percentiles."]),
  ].join("\n");
}
