// Works out the formulas that the library declares. sitcore/declarations/formula.py writes them.

/** @typedef {string | number | any[]} Formula A key, a number, or an operation and its terms. */

/** A value that is not given is NaN. @type {Record<string, (one: number, other: number) => number>} */
const OPERATIONS = {
  "+": (one, other) => one + other,
  "-": (one, other) => one - other,
  "*": (one, other) => one * other,
  "/": (one, other) => one / other,
  first: (one, other) => (Number.isNaN(one) ? other : one),
  above: (one, limit) => (one > limit ? one : NaN),
};

/** @type {(formula: Formula, values: Record<string, any>) => number} */
function numberOf(formula, values) {
  if (typeof formula === "number") return formula;
  if (typeof formula === "string") return values[formula] ?? NaN;
  let found = numberOf(formula[1], values);
  for (let term = 2; term < formula.length; term += 1)
    found = OPERATIONS[formula[0]](found, numberOf(formula[term], values));
  return found;
}

/**
 * Undefined if it does not follow from these values.
 * @type {(formula: Formula, values: Record<string, any>) => number | undefined}
 */
export function workedOut(formula, values) {
  const found = numberOf(formula, values);
  return Number.isFinite(found) ? found : undefined;
}
