// The formulas that the animations are compared with. Tests check each one against the Python library.
// `rate` is λ, and `law` is the service law. Those that need a steady state give null in overload.

const FAR = 300; // within the sliders' ranges, the chance of this many arrivals in one service is below 1e-18

export const load = (rate, law) => rate * law.mean;
/** (1/49) × 49 is just under 1 in floating point, and must not pass for a stable queue. */
export const isStable = (rate, law) => load(rate, law) < 1 - 1e-12;
const steady =
  (formula) =>
  (rate, law, ...rest) =>
    isStable(rate, law) ? formula(rate, law, ...rest) : null;
const sum = (terms) => terms.reduce((total, term) => total + term, 0);

/** E[Sₑ], what is left of a service that is found in progress. */
export const meanExcess = (law) => law.secondMoment / (2 * law.mean);
export const meanResidual = steady((rate, law) => (rate * law.secondMoment) / 2);
/** The Pollaczek–Khinchine formula, plus half a nap if the server takes naps of one length. */
export const meanWait = steady((rate, law, nap = 0) => meanResidual(rate, law) / (1 - load(rate, law)) + nap / 2);
export const meanWorkInLine = steady((rate, law) => load(rate, law) * meanWait(rate, law));
export const meanNumberWaiting = steady((rate, law) => rate * meanWait(rate, law));
export const meanNumber = steady((rate, law) => rate * (meanWait(rate, law) + law.mean));
export const meanBusyPeriod = steady((rate, law) => law.mean / (1 - load(rate, law)));
export const meanFamily = steady((rate, law) => 1 / (1 - load(rate, law)));
export const meanGeneration = steady((rate, law, generation) => load(rate, law) ** generation);
/** The Pollaczek–Khinchine formula, solved for λ. */
export const highestRate = (law, wait) => (2 * wait) / (law.secondMoment + 2 * wait * law.mean);

/** E[T]. The disciplines that choose by size need a law with `atoms`. */
export const meanResponse = steady((rate, law, discipline = "fifo") => {
  if (discipline === "fifo") return meanWait(rate, law) + law.mean;
  if (discipline === "ps") return law.mean / (1 - load(rate, law));
  const expect = (of) => sum(law.atoms.map(([size, chance]) => chance * of(size)));
  let [shorter, previous, running] = [0, 0, 0]; // the load of shorter jobs, their size, and SRPT's time after starting
  let mean = 0;
  for (const [size, chance] of law.atoms) {
    const noLonger = shorter + rate * chance * size;
    const cut = discipline === "srpt" ? size : Infinity;
    const wait = (rate * expect((other) => Math.min(other, cut) ** 2)) / (2 * (1 - shorter) * (1 - noLonger));
    running += (size - previous) / (1 - shorter);
    mean += chance * (wait + (discipline === "srpt" ? running : size));
    [shorter, previous] = [noLonger, size];
  }
  return mean;
});

/** k_i, the chance of i arrivals in one gamma service: negative binomial, or Poisson if the service is constant. */
function arrivalsPerService(rate, law, terms) {
  const [rho, { scv }] = [load(rate, law), law];
  const k = [Math.exp(scv ? -Math.log1p(rho * scv) / scv : -rho)];
  for (let i = 1; i < terms; i++) k.push((k[i - 1] * rho * (1 + (i - 1) * scv)) / (i * (1 + rho * scv)));
  return k;
}

/** The top left corner of the departure chain's matrix, for a gamma law. */
export function transitions(rate, law, size) {
  const k = arrivalsPerService(rate, law, size);
  return k.map((_, i) => k.map((_, j) => k[i ? j - i + 1 : j] ?? 0));
}

/** `tails[i]` is P(A > i), and `weights` are the departure chain's u_n, for a gamma law. */
function crossings(rate, law, terms) {
  const k = arrivalsPerService(rate, law, terms + FAR);
  const tails = k.map(() => 0);
  for (let i = k.length - 2; i >= 0; i--) tails[i] = tails[i + 1] + k[i + 1]; // from the far end, to keep small ones
  // As many departures step down across each level as leap up over it.
  const weights = [1];
  for (let n = 1; n < terms; n++) weights.push(sum(weights.map((u, i) => u * tails[n - Math.max(i, 1)])) / k[0]);
  return { tails, weights };
}

/** P(N = n) for n < terms, for a gamma law. */
export const numberLaw = steady((rate, law, terms) =>
  crossings(rate, law, terms).weights.map((u) => u * (1 - load(rate, law))),
);

/** p_0 … p_K in a finite room, at any load, for a gamma law. The lost are counted directly, and not by subtracting. */
export function roomLaw(rate, law, capacity) {
  const { tails, weights } = crossings(rate, law, capacity);
  const lost = sum(weights.map((u, i) => u * sum(tails.slice(capacity - Math.max(i, 1)))));
  const arrivals = sum(weights) + lost;
  return [...weights, lost].map((u) => u / arrivals);
}

/** The mean wait of those who get in, by Little's law. */
export function meanWaitInRoom(rate, law, capacity) {
  const p = roomLaw(rate, law, capacity);
  return sum(p.map((share, n) => share * Math.max(0, n - 1))) / (rate * (1 - p[capacity]));
}

/** `rate` counts customers, and `batches` are [size, probability]. */
export const meanWaitInBatches = steady((rate, law, batches) => {
  const expect = (of) => sum(batches.map(([size, chance]) => chance * of(size)));
  const ahead = expect((size) => size * (size - 1)) / (2 * expect((size) => size));
  return meanWait(rate, law) + (ahead * law.mean) / (1 - load(rate, law));
});

/** Erlang C, the share who must wait in M/M/m. Here and below, `rate` is for each of the `servers`. */
export const shareWhoWait = steady((rate, law, servers) => {
  const rho = load(rate, law);
  let lost = 1;
  for (let m = 1; m <= servers; m++) lost = (servers * rho * lost) / (m + servers * rho * lost);
  return lost / (1 - rho + rho * lost);
});

export const meanWaitInSharedLine = steady(
  (rate, law, servers) => (shareWhoWait(rate, law, servers) * law.mean) / (servers * (1 - load(rate, law))),
);
