// The rules that keep a programme's settings whole when one of them changes.

import { msg } from "../language/text.js";
import { daysBetween, firstRelease, later, suitingDates, weekdayOf, windowOf } from "./dates.js";

/**
 * @typedef {Record<string, any>} Json
 * @typedef {{ elimination: Json, target: Json }} Starting A new programme for each goal.
 */

// What elimination in phases starts with, as it cannot do without a deadline.
const TWO_YEARS = 730;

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
 * A target's window keeps its dates.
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
  if (programme.phase_days && !scenario.target) programme.deadline ??= TWO_YEARS;
  const [next, dates] = [{ ...scenario, programme: defined(programme) }, windowOf(scenario)];
  return dates && programme.start && firstRelease(next) !== firstRelease(scenario)
    ? onDates(next, dates)
    : next;
}

/** @type {(scenario: Json, dates: { from: string, until: string }) => Json} */
function onDates(scenario, { from, until }) {
  const first = firstRelease(scenario) ?? from;
  if (from <= first) throw new Error(msg("The first release must come before the target's dates."));
  if (until < from) throw new Error(msg("The target's last date must not come before its first."));
  const days = { by: daysBetween(first, from), until: daysBetween(first, until) };
  return { ...scenario, target: { ...scenario.target, ...days } };
}

/**
 * With one of the window's dates changed. Without its last date, a target has its one day again.
 * @type {(scenario: Json, end: "from" | "until", date: string | undefined) => Json}
 */
export function withWindow(scenario, end, date) {
  const dates = windowOf(scenario);
  if (!dates || (!date && end === "from")) throw new Error(msg("A value is needed here."));
  if (!date) return { ...scenario, target: defined({ ...scenario.target, until: undefined }) };
  const length = daysBetween(dates.from, dates.until);
  const along = end === "from" && date > dates.until ? { until: later(date, length) } : {};
  return onDates(scenario, { ...dates, ...along, [end]: date });
}

/** From another first release, with the goal's dates as they are. @type {(scenario: Json, start: string) => Json} */
export function withStart(scenario, start) {
  const shift = daysBetween(firstRelease(scenario) ?? start, start);
  const { target, programme } = scenario;
  const deadline = !target && programme.deadline ? { deadline: programme.deadline - shift } : {};
  const next = withSettings(scenario, { start, ...deadline });
  if (!target || target.until !== undefined) return next;
  return { ...next, target: { ...target, by: target.by - shift } };
}

/**
 * A season needs dates. Those that the user has not given yet are filled in to suit it.
 * @type {(scenario: Json, season: number[] | undefined, today: string) => Json}
 */
export function withSeason(scenario, season, today) {
  const next = defined({ ...scenario, season });
  if (!season || windowOf(scenario)) return next;
  const { start } = scenario.programme ?? {};
  const dates = suitingDates(season, today, start);
  // On the user's own release day.
  const first = firstRelease({ programme: { ...scenario.programme, start: dates.start } });
  const begun = start ? next : withSettings(next, { start: first });
  return scenario.target ? onDates(begun, dates) : begun;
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
  const changed = withSettings(next, { multiple: usual ? to.multiple : multiple, end: undefined });
  const { start } = changed.programme;
  if (!(target && scenario.season && start)) return changed;
  return onDates(changed, suitingDates(scenario.season, start, start));
}
