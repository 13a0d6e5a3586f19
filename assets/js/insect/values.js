// An insect's values in a scenario: presets, the change of life cycle, and where each value is from.
// sitcore/scenario/presets.py does the same for the commands and the report.

import { originOf, withOrigin } from "../values/origins.js";

/**
 * @typedef {Record<string, any>} Json
 * @typedef {{ name: string, model: string, note: string, values: Record<string, [number, string]> }} Preset
 * @typedef {object} Known What the library declares.
 * @property {string[][]} alternatives
 * @property {string[]} local
 * @property {string[]} ofStages
 * @property {string[]} ofTraps
 * @property {Record<string, Preset>} presets
 * @property {Record<string, number>} assumedStages
 * @property {string} assumed
 * @property {Record<string, string>} originWords
 * @property {Record<string, number>} example
 */

/** @type {(object: Json, keys: string[]) => Json} */
const without = (object, keys) =>
  Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key)));

/** @type {(a: number, b: number) => boolean} */
const same = (a, b) => Math.abs(a - b) <= 1e-9 * Math.abs(b);

/**
 * `own` laid over `inherited`, with one way to give each quantity.
 * @type {(own: Json, inherited: Json, alternatives: string[][]) => Json}
 */
export function laidOver(own, inherited, alternatives) {
  const replaced = alternatives.filter((ways) => ways.some((way) => way in own)).flat();
  return { ...(replaced.length ? without(inherited, replaced) : inherited), ...own };
}

/**
 * Both ways to give fertility with stages, from whichever is given. Each is undefined if it does not follow.
 * @param {Json} values
 * @returns {Record<string, number | undefined>}
 */
export function fertilityIn(values) {
  const survival = 1 / (1 + values.immature_death_rate * values.development_time);
  const daughters = (values.female_share * survival) / values.female_death_rate;
  return {
    eggs_per_day: values.eggs_per_day ?? (values.offspring_number / daughters || undefined),
    offspring_number: values.offspring_number ?? (values.eggs_per_day * daughters || undefined),
  };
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
  const values = Object.fromEntries(
    Object.entries(preset.values).map(([key, [value]]) => [key, value]),
  );
  const ownFlight = originOf(scenario, "flight_distance", known.alternatives) === "yours";
  if (!scenario.flight_distance || ownFlight) delete values.flight_distance;
  for (const key of known.ofTraps)
    if (originOf(scenario, key, known.alternatives) === "yours") delete values[key];
  const replaced = [...Object.keys(values), ...known.ofStages];
  const { density_death_rate, carrying_capacity } = known.example;
  if (preset.model === "stages" && scenario.defaults.density_death_rate === density_death_rate)
    values.carrying_capacity = carrying_capacity;
  const defaults = without(scenario.defaults, known.ofStages);
  const next = withValues({ ...scenario, model: preset.model, defaults }, values, known);
  return withOrigin(next, replaced, undefined, known.alternatives);
}

/**
 * The same insect in the other life cycle: it keeps its offspring number and its population.
 * @type {(scenario: Json, model: string, known: Known) => Json}
 */
export function withLifeCycle(scenario, model, known) {
  if (model === (scenario.model ?? "adults")) return scenario;
  const { defaults } = scenario;
  const complete = fertilityIn(defaults).eggs_per_day && fertilityIn(defaults).offspring_number;
  if (model === "stages" && complete) return { ...scenario, model };

  /**
   * @param {Json} values
   * @param {boolean} converted Whether the defaults' crowding has become a carrying capacity.
   * @returns {Json}
   */
  function needed(values, converted) {
    const { birth_rate, death_rate, density_death_rate } = values;
    if (model === "stages") {
      const given = "eggs_per_day" in values || "offspring_number" in values;
      const assumed = { ...known.assumedStages, female_death_rate: death_rate };
      const more = given ? assumed : { ...assumed, offspring_number: birth_rate / death_rate };
      return without(more, Object.keys(values));
    }
    const births = (fertilityIn(values).offspring_number ?? birth_rate / death_rate) * death_rate;
    const carrying_capacity = (birth_rate - death_rate) / density_death_rate;
    const crowded = density_death_rate && (converted || !same(births, birth_rate));
    return { birth_rate: births, ...(crowded && { carrying_capacity }) };
  }

  const usual = needed(defaults, false);
  const patches = scenario.patches.map((/** @type {Json} */ patch) => {
    const values = laidOver(patch, defaults, known.alternatives);
    const own = Object.entries(needed(values, "carrying_capacity" in usual)).filter(
      ([key, value]) => key in patch || !same(value, usual[key]),
    );
    return laidOver(Object.fromEntries(own), patch, known.alternatives);
  });
  return { ...scenario, model, patches, defaults: laidOver(usual, defaults, known.alternatives) };
}

/**
 * The preset most like a scenario, whether it is still whole, and the source of each value that is.
 * @param {Json} scenario
 * @param {Known} known
 * @returns {{ key: string | null, whole: boolean, sources: Record<string, string> }}
 */
export function likeness(scenario, known) {
  const values = { ...scenario, ...scenario.defaults };
  const optional = ["flight_distance", ...known.ofTraps];
  const [best] = Object.entries(known.presets)
    .map(([key, preset]) => {
      const wanted = Object.entries(preset.values).filter(
        ([name, [value]]) => !optional.includes(name) || same(values[name], value),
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
    ...Object.entries(known.assumedStages)
      .filter(([name, value]) => values[name] === value)
      .map(([name]) => [name, known.assumed]),
    ...(alike ? best.kept.map(([name, [, source]]) => [name, source]) : []),
    ...recordedAs("yours"),
  ]);
  return { key: alike ? best.key : null, whole: best.whole, sources };
}
