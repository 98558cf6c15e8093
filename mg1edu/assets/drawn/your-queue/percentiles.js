// Percentiles by simulation. The exact ones need a transform to be inverted, which is left to Python.
import { load } from "../model/formulas.js";
import { exponential, seeded } from "../model/random.js";

export const CUSTOMERS = 1_000_000;
export const LEVELS = [0.5, 0.9, 0.99];
const BATCHES = 20;
const STUDENT_T = 2.093; // for 95%, with 19 degrees of freedom

/** A queue forgets its past in about (1 + c²)/(1 − ρ)² customers, and each batch must be many times as long. */
export const canSettle = (rate, law) =>
  (10 * law.secondMoment) / law.mean ** 2 / (1 - load(rate, law)) ** 2 < CUSTOMERS / BATCHES;

/** For the `wait` and the `response`, a { value, low, high } at each level. */
export function simulatePercentiles(rate, law, seed = 1) {
  const [random, wait, response] = [seeded(seed), new Float64Array(CUSTOMERS), new Float64Array(CUSTOMERS)];
  for (let i = 0; i < CUSTOMERS; i++) {
    wait[i] = i && Math.max(0, response[i - 1] - exponential(random) / rate); // Lindley's recursion
    response[i] = wait[i] + law.draw(random);
  }
  return { wait: estimates(wait), response: estimates(response) };
}

/** Percentiles with 95% intervals, which come from how the share of times above each varies between batches. */
function estimates(times) {
  const sorted = times.slice().sort();
  const at = (level) => sorted[Math.max(0, Math.min(CUSTOMERS - 1, Math.floor(level * CUSTOMERS)))];
  return LEVELS.map((level) => {
    const [value, size] = [at(level), CUSTOMERS / BATCHES];
    const shares = new Array(BATCHES).fill(0);
    for (let i = 0; i < CUSTOMERS; i++) if (times[i] > value) shares[Math.floor(i / size)] += 1 / size;
    const mean = shares.reduce((sum, share) => sum + share) / BATCHES;
    const error =
      STUDENT_T * Math.sqrt(shares.reduce((sum, share) => sum + (share - mean) ** 2, 0) / (BATCHES - 1) / BATCHES);
    return { value, low: at(level - error), high: at(level + error) };
  });
}
