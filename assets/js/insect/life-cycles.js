// A scenario's life cycle: its rules, and the change to another. The library's tables say it all.

import { msg } from "../language/text.js";
import { workedOut } from "../values/formulas.js";
import { waysToGive, withOrigin } from "../values/origins.js";
import { laidOver, same } from "./values.js";

/**
 * @typedef {Record<string, any>} Json
 * @typedef {import("./values.js").Known} Known
 */

/** @type {(scenario: Json, known: Known) => string} */
export const lifeCycleOf = (scenario, known) => scenario.model ?? known.usualLifeCycle;

/**
 * Throws a message if a patch's values in force break a rule of the scenario's life cycle.
 * @type {(scenario: Json, patch: Json, values: Json, known: Known) => void}
 */
export function checkRules(scenario, patch, values, known) {
  const broken = known.lifeCycles[lifeCycleOf(scenario, known)].rules.find(
    ({ where, needed }) =>
      workedOut(where, values) !== undefined && workedOut(needed, values) === undefined,
  );
  if (!broken) return;
  const own = broken.keys.some((key) => key in patch);
  const place = own ? msg("Check the values of {name}.", { name: patch.id }) : "";
  throw new Error(`${broken.message} ${place}`.trim());
}

/**
 * The same insect in another life cycle: each patch keeps its offspring number and its population.
 * Values that were given for that life cycle stay, and those that are added count as guesses.
 * @type {(scenario: Json, model: string, known: Known) => Json}
 */
export function withLifeCycle(scenario, model, known) {
  const { lifeCycles, alternatives, formulas } = known;
  const [from, to] = [lifeCycles[lifeCycleOf(scenario, known)], lifeCycles[model]];
  if (from === to) return scenario;

  /**
   * @param {Json} own
   * @param {Json} before What it inherited.
   * @param {Json} after What it now inherits.
   */
  function converted(own, before, after) {
    const values = laidOver(own, before, alternatives);
    const insect = { ...values, offspring: workedOut(from.offspring, values) };
    const changes = Object.entries(to.adopted).flatMap(([key, formula]) => {
      const given = waysToGive(key, alternatives).some((way) => way in values);
      if (given && !to.alwaysGiven.includes(key)) return [];
      const value = workedOut(formula, insect);
      return key in own || !same(value, after[key]) ? [[key, value]] : [];
    });
    const next = laidOver(Object.fromEntries(changes), own, alternatives);
    const [carrying_capacity, now] = [values, laidOver(next, after, alternatives)].map((inForce) =>
      workedOut(formulas.carrying_capacity, inForce),
    );
    const moved = carrying_capacity && !same(now, carrying_capacity);
    return moved ? laidOver({ carrying_capacity }, next, alternatives) : next;
  }

  const defaults = converted(scenario.defaults, {}, {});
  const patches = scenario.patches.map((/** @type {Json} */ patch) =>
    converted(patch, scenario.defaults, defaults),
  );
  const added = Object.keys(to.adopted).filter(
    (key) => key in defaults && !(key in scenario.defaults),
  );
  return withOrigin({ ...scenario, model, patches, defaults }, added, "guess", alternatives);
}
