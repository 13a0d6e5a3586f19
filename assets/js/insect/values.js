// An insect's values in a scenario: presets, and where each value is from.

import { originOf, withOrigin } from "../values/origins.js";

/**
 * @typedef {Record<string, any>} Json
 * @typedef {import("../values/formulas.js").Formula} Formula
 * @typedef {Record<string, [number, string]>} Sourced Each value with its source.
 *
 * @typedef {object} Preset
 * @property {string} name
 * @property {string} model
 * @property {string} note
 * @property {Sourced} values
 * @property {[string, number, Json][]} restated A key, a value of it, and what then takes its place.
 *
 * @typedef {object} LifeCycle
 * @property {Formula} offspring
 * @property {Record<string, Formula>} adopted Its values, from those of another and its `offspring`.
 * @property {string[]} alwaysGiven Every scenario has these, so they say nothing of the insect.
 * @property {{ where: Formula, needed: Formula, keys: string[], message: string }[]} rules
 * @property {string} onArrival
 *
 * @typedef {object} Known The library's tables, from components/script_settings.py.
 * @property {string[][]} alternatives
 * @property {string[]} local
 * @property {Record<string, Formula>} formulas For the values that may follow from others.
 * @property {Record<string, LifeCycle>} lifeCycles
 * @property {string} usualLifeCycle
 * @property {Record<string, Preset>} presets
 * @property {string[]} cleared sitcore/scenario/presets.py explains this and the next two.
 * @property {string[]} optional
 * @property {string[]} neverAdded
 * @property {string[]} ofTraps
 * @property {Sourced} assumed
 * @property {Record<string, string>} originWords
 * @property {Record<string, number>} example
 */

/** @type {(object: Json, keys: string[]) => Json} */
const without = (object, keys) =>
  Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key)));

/** @type {(a?: number, b?: number) => boolean} */
export const same = (a = NaN, b = NaN) => Math.abs(a - b) <= 1e-9 * Math.abs(b);

/**
 * `own` laid over `inherited`, with one way to give each quantity.
 * @type {(own: Json, inherited: Json, alternatives: string[][]) => Json}
 */
export function laidOver(own, inherited, alternatives) {
  const replaced = alternatives.filter((ways) => ways.some((way) => way in own)).flat();
  return { ...(replaced.length ? without(inherited, replaced) : inherited), ...own };
}

/**
 * With these values for the whole scenario. A patch's own stay.
 * @type {(scenario: Json, values: Json, known: Known) => Json}
 */
export function withValues(scenario, values, { local, alternatives }) {
  const top = without(values, local);
  return {
    ...without(scenario, "flight_distance" in top ? ["kernel"] : []),
    ...top,
    defaults: laidOver(without(values, Object.keys(top)), scenario.defaults, alternatives),
  };
}

/**
 * The population stays as it is. So do the links, unless a guessed flight distance makes them.
 * @type {(scenario: Json, preset: Preset, known: Known) => Json}
 */
export function withPreset(scenario, preset, known) {
  const { alternatives, cleared } = known;
  /** @param {string} key */
  const stays = (key) =>
    (known.optional.includes(key) && originOf(scenario, key, alternatives) === "yours") ||
    (known.neverAdded.includes(key) && !scenario[key]);
  const values = Object.fromEntries(
    Object.entries(preset.values).flatMap(([key, [value]]) => (stays(key) ? [] : [[key, value]])),
  );
  let defaults = without(scenario.defaults, cleared);
  for (const [key, value, instead] of preset.restated)
    if (defaults[key] === value) defaults = laidOver(instead, defaults, alternatives);
  const next = withValues({ ...scenario, model: preset.model, defaults }, values, known);
  return withOrigin(next, [...Object.keys(values), ...cleared], undefined, alternatives);
}

/**
 * The preset most like a scenario, whether it is still whole, and the source of each value that is.
 * @param {Json} scenario
 * @param {Known} known
 * @returns {{ key: string | null, whole: boolean, sources: Record<string, string> }}
 */
export function likeness(scenario, known) {
  const values = { ...scenario, ...scenario.defaults };
  const [best] = Object.entries(known.presets)
    .map(([key, preset]) => {
      const wanted = Object.entries(preset.values).filter(
        ([name, [value]]) => !known.optional.includes(name) || same(values[name], value),
      );
      const kept = wanted.filter(([name, [value]]) => same(values[name], value));
      return { key, kept, whole: kept.length === wanted.length };
    })
    .toSorted((a, b) => Number(b.whole) - Number(a.whole) || b.kept.length - a.kept.length);
  // One value in common is chance.
  const alike = best.kept.filter(([name]) => !known.ofTraps.includes(name)).length > 1;
  /** @param {string} origin */
  const recordedAs = (origin) =>
    Object.keys(values)
      .filter((name) => originOf(scenario, name, known.alternatives) === origin)
      .map((name) => [name, known.originWords[origin]]);
  const sources = Object.fromEntries([
    ...recordedAs("guess"),
    ...Object.entries(known.assumed)
      .filter(([name, [value]]) => values[name] === value)
      .map(([name, [, source]]) => [name, source]),
    ...(alike ? best.kept.map(([name, [, source]]) => [name, source]) : []),
    ...recordedAs("yours"),
  ]);
  return { key: alike ? best.key : null, whole: best.whole, sources };
}
