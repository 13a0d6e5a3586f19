// The ways to give a patch's wild population, each worked out from whichever one is given.

/** @typedef {Record<string, any>} Values */

/**
 * All the ways that follow from these values. Those that do not are undefined.
 * @param {Values} values A patch's values in force, with just one of the ways.
 * @returns {Record<string, number | undefined>}
 */
export function populationIn(values) {
  const { birth_rate, death_rate, area, catch_factor } = values;
  const surplus = birth_rate > death_rate ? birth_rate - death_rate : NaN;
  const given = values.density ?? values.trap_catch * catch_factor;
  const capacity =
    values.carrying_capacity ??
    (Number.isNaN(given) ? surplus / values.density_death_rate : given * area);
  const density = Number.isNaN(given) ? capacity / area : given;
  const ways = {
    density_death_rate: values.density_death_rate ?? surplus / capacity,
    carrying_capacity: capacity,
    density,
    trap_catch: values.trap_catch ?? density / catch_factor,
  };
  return Object.fromEntries(
    Object.entries(ways).map(([key, value]) => [key, Number.isFinite(value) ? value : undefined]),
  );
}
