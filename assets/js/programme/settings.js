// The rules that keep a programme's settings whole when one of them changes.

/**
 * @typedef {Record<string, any>} Json
 * @typedef {{ elimination: Json, target: Json }} Starting A new programme for each goal.
 */

/** In the order of a week that begins on Monday. */
export const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

/** @param {string} date As YYYY-MM-DD. */
export const weekdayOf = (date) => WEEKDAYS[(new Date(date).getUTCDay() + 6) % 7];

/** @param {Json} scenario */
export const inProgramme = (scenario) => Boolean(scenario.programme || scenario.target);

/** @type {(object: Json) => Json} */
const defined = (object) =>
  Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));

/**
 * An edit that takes the step to a field programme gets that programme's starting settings.
 * @type {(before: Json, next: Json, starting: Starting) => Json}
 */
export function started(before, next, starting) {
  if (inProgramme(before) || !inProgramme(next)) return next;
  const usual = next.target ? starting.target : starting.elimination;
  return withSettings({ ...next, programme: usual }, next.programme ?? {});
}

/**
 * Undefined removes a setting. Days are given by weekday or by interval, and never both.
 * @type {(scenario: Json, changes: Json) => Json}
 */
export function withSettings(scenario, changes) {
  const programme = { ...scenario.programme, ...changes };
  if (changes.every) delete programme.weekdays;
  if (changes.weekdays) delete programme.every;
  // With one release a week, the date that the user picks says which day that is.
  if (changes.start && programme.weekdays?.length === 1)
    programme.weekdays = [weekdayOf(changes.start)];
  if ("start" in changes && !changes.start) delete programme.end;
  return { ...scenario, programme: defined(programme) };
}

/**
 * With this target, or none. A safety factor that is still the old goal's usual one follows.
 * @type {(scenario: Json, target: Json | undefined, starting: Starting) => Json}
 */
export function withTarget(scenario, target, starting) {
  const next = defined({ ...scenario, target });
  if (!inProgramme(scenario)) return started(scenario, next, starting);
  if (Boolean(target) === Boolean(scenario.target)) return next;
  const [from, to] = target
    ? [starting.elimination, starting.target]
    : [starting.target, starting.elimination];
  const { multiple, capacity } = scenario.programme ?? {};
  const usual = multiple === from.multiple || (multiple === undefined && !capacity);
  return withSettings(next, { multiple: usual ? to.multiple : multiple, end: undefined });
}
