// What a typed figure means, where points, commas and spaces differ from one country to the next.

import { msg } from "./text.js";

const PLAIN = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const GROUPED = /^([-+]?[1-9]\d{0,2}(?:([.,\s'’])\d{3})(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/;
const EITHER = /^[-+]?[1-9]\d{0,2}([.,])\d{3}$/;

/**
 * NaN for what is no figure. Throws a question where it could be two.
 * @param {string} typed
 * @param {{ decimal: string, group: string, disputed?: boolean }} signs The language's own, and
 *   whether the user's country writes them otherwise.
 * @param {{ large?: boolean, high?: number }} field Whether its values run into thousands, and how far.
 */
export function figureIn(typed, signs, { large = false, high = Infinity }) {
  const text = typed.trim().replace("−", "-").replace(/\s+/g, " ");
  const [grouped, sign] = [GROUPED.exec(text), EITHER.exec(text)?.[1]];
  const withPoint = text.replace(",", ".");
  const decimal = PLAIN.test(withPoint) ? Number(withPoint) : NaN;
  if (!grouped) return decimal;
  const thousands = Number(`${grouped[1].replaceAll(grouped[2], "")}.${grouped[3] ?? ""}`);
  const usual = !signs.disputed && sign === (large ? signs.group : signs.decimal);
  if (!sign || (large && usual)) return thousands;
  if (!large && (usual || Math.abs(thousands) > high)) return decimal;
  const short = String(decimal).replace(".", signs.decimal);
  const small = EITHER.test(short) && (large || signs.disputed) ? `${short}0` : short;
  throw new Error(
    msg("Is that {large}, or {small}? Write it as one of those.", {
      large: String(thousands),
      small,
    }),
  );
}

/**
 * The items of a typed list. A comma alone parts them only where it is no decimal sign.
 * @param {string} typed
 * @param {{ decimal: string }} signs
 */
export function itemsIn(typed, { decimal }) {
  const text = typed.trim().replace(/[,;]$/, "");
  const byComma = decimal !== "," && !/[\s;]/.test(text);
  const items = text.split(byComma ? "," : /,?[\s;]+/).filter(Boolean);
  if (items.some((item) => /,.*,/.test(item) && !GROUPED.test(item)))
    throw new Error(msg("Separate the numbers with semicolons, as in 2; 5; 10."));
  return items;
}

/** @param {string | undefined} tag A browser's language, such as es-MX. */
export function decimalOf(tag) {
  try {
    return new Intl.NumberFormat(tag).format(0.5).includes(",") ? "," : ".";
  } catch {
    // Some systems give a tag that is none, such as en-US@posix.
    return ".";
  }
}
