// Numbers as people type and read them.

import { decimalOf, figureIn } from "./language/digits.js";
import { locale, msg, signs, written } from "./language/text.js";

// A German browser has a decimal comma, and is shown the English page's point.
const TYPED = { ...signs, disputed: decimalOf(globalThis.navigator?.language) !== signs.decimal };

/** Reads 0.02, 0,02, 2%, 1/80.75 or 1e-5, and holds it to a parameter's range. Throws a message. */
export function parseNumber(typed, { low = -Infinity, high = Infinity, whole, large }) {
  const text = typed.trim();
  const parts = text
    .replace(/%$/, "")
    .split("/")
    .map((part) => figureIn(part, TYPED, { large, high }));
  const value = parts[0] / (parts[1] ?? 1) / (text.endsWith("%") ? 100 : 1);
  if (!Number.isFinite(value) && /\d ?\p{L}{2}/u.test(text))
    throw new Error(msg("Type the number alone, in the unit that stands beside the name."));
  if (parts.length > 2 || !Number.isFinite(value))
    throw new Error(msg("Type a number, such as 0.02 or 1/50."));
  if (value <= 0 && low > 0) throw new Error(msg("It must be above 0."));
  if (value < low) throw new Error(msg("It must be at least {low}.", { low: typeable(low) }));
  if (value > high) throw new Error(msg("It must be at most {high}.", { high: typeable(high) }));
  if (whole && !Number.isInteger(value)) throw new Error(msg("It must be a whole number."));
  return value;
}

/** For an input: short, and without separators. */
export function typeable(value) {
  if (value === undefined || value === null) return "";
  const short = Math.abs(value) >= 1e5 ? value.toFixed(1) : value.toPrecision(6);
  return written(String(Number(short)));
}

const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const SMALL = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const SHORT = new Intl.NumberFormat(locale, { notation: "compact", maximumSignificantDigits: 3 });

/** For reading: 1,468 or 0.0124. */
export function readable(value) {
  if (value === undefined || value === null) return "";
  const size = Math.abs(value);
  if (size >= 1e15 || (size && size < 1e-4)) return written(value.toExponential(1));
  return written((size >= 100 ? WHOLE : SMALL).format(value));
}

/** For a label with little room: 1,468 or 1.2M. */
export const brief = (value) =>
  value >= 1e6 && value < 1e15 ? SHORT.format(value) : readable(value);
