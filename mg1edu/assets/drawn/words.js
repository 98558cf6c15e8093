// Numbers as the reader sees them.

/** At most `digits` significant figures, though a whole part is never rounded. */
export function num(value, digits = 3) {
  if (value && (Math.abs(value) < 1e-5 || Math.abs(value) >= 1e12))
    return value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
  return Math.abs(value) >= 10 ** digits ? whole(value) : String(Number(value.toPrecision(digits)));
}

export const whole = (value) => String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ",");
export const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
export const percent = (share) => (share === null ? "–" : `${Math.round(100 * share)}%`);
export const withUnit = (value, unit, digits) =>
  value === null ? "–" : `${num(value, digits)}${unit === "%" ? "" : " "}${unit}`.trim();
/** A share, which may be null, as a number of percent. */
export const hundredths = (share) => (share === null ? null : 100 * share);
