// Seeded random numbers, and the service laws. A law has a `mean`, a `secondMoment` and `draw(random)`.

/** A function that returns numbers strictly between 0 and 1. It scrambles a counter, so any seed is a good one. */
export function seeded(seed) {
  const scramble = (bits) => {
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (bits ^ (bits >>> 16)) >>> 0;
  };
  let counter = scramble(seed);
  return () => (scramble((counter = (counter + 0x9e3779b9) | 0)) + 0.5) / 2 ** 32;
}

export const exponential = (random) => -Math.log(random());
const normal = (random) => Math.sqrt(2 * exponential(random)) * Math.cos(2 * Math.PI * random());

/** Marsaglia and Tsang's rejection method, with scale 1. */
function standardGamma(shape, random) {
  if (shape < 1) return random() ** (1 / shape) * standardGamma(shape + 1, random);
  const d = shape - 1 / 3;
  for (;;) {
    const z = normal(random);
    const v = (1 + z / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && Math.log(random()) < (z * z) / 2 + d * (1 - v + Math.log(v))) return d * v;
  }
}

/** Constant at c² = 0, Erlang at 1/2 and exponential at 1. */
export function gamma(mean, scv) {
  const draw = (random) => (scv < 1e-12 ? mean : mean * scv * standardGamma(1 / scv, random));
  return { mean, scv, secondMoment: mean ** 2 * (1 + scv), draw };
}

/** Nine jobs in ten are short and the tenth is long, for c² below 9. `atoms` are [size, probability], short first. */
export function shortAndLong(mean, scv) {
  const [short, long] = [mean * (1 - Math.sqrt(scv) / 3), mean * (1 + 3 * Math.sqrt(scv))];
  const atoms = scv
    ? [
        [short, 0.9],
        [long, 0.1],
      ]
    : [[mean, 1]];
  return { mean, atoms, secondMoment: mean ** 2 * (1 + scv), draw: (random) => (random() < 0.9 ? short : long) };
}

/** Each of the given times is as likely as any other. */
export function empirical(times) {
  const moment = (power) => times.reduce((sum, time) => sum + time ** power, 0) / times.length;
  return { mean: moment(1), secondMoment: moment(2), draw: (random) => times[Math.floor(random() * times.length)] };
}
