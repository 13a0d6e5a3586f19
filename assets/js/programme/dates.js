// A target counts its days from the first release. Here they are dates, as a user thinks of them.

/** @typedef {Record<string, any>} Json */

/** In the order of a week that begins on Monday. */
export const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

const DAY_MS = 864e5;
const MONTHS = [...Array(12).keys()];

/** Dates are written YYYY-MM-DD. @param {string} date */
export const weekdayOf = (date) => WEEKDAYS[(new Date(date).getUTCDay() + 6) % 7];

/** @type {(date: string, days: number) => string} */
export const later = (date, days) =>
  new Date(Date.parse(date) + days * DAY_MS).toISOString().slice(0, 10);

/** @type {(from: string, to: string) => number} */
export const daysBetween = (from, to) => Math.round((Date.parse(to) - Date.parse(from)) / DAY_MS);

/** The first of the release days from the start date on. @type {(scenario: Json) => string | undefined} */
export function firstRelease({ programme: { start, weekdays } = {} }) {
  if (!start || !weekdays) return start;
  return WEEKDAYS.map((_, wait) => later(start, wait)).find((date) =>
    weekdays.includes(weekdayOf(date)),
  );
}

/** @type {(scenario: Json) => { from: string, until: string } | undefined} */
export function windowOf(scenario) {
  const [first, { by, until } = /** @type {Json} */ ({})] = [
    firstRelease(scenario),
    scenario.target,
  ];
  if (!first || until === undefined) return undefined;
  return { from: later(first, Math.ceil(by)), until: later(first, Math.floor(until)) };
}

/**
 * Dates to begin with: releases from the leanest month on, unless the user has a `start` of their
 * own, and a window over the peak after that.
 * @type {(season: number[], today: string, start?: string) => { start: string, from: string, until: string }}
 */
export function suitingDates(season, today, start) {
  const [year, month] = (start ?? today).split("-").map(Number);
  // Months are counted from the one after that date.
  const room = (/** @type {number} */ ahead) => season[(month + ahead) % 12];
  const date = (/** @type {number} */ ahead, day = 1) =>
    new Date(Date.UTC(year, month + ahead, day)).toISOString().slice(0, 10);
  const [least, most] = [Math.min(...season), Math.max(...season)];
  const lean = MONTHS.find((m) => room(m) === least && room(m + 1) > least) ?? 0;
  const first = start ? -1 : least ? lean : lean + 1;
  const high = (/** @type {number} */ ahead) => room(ahead) >= 0.5 * most;
  // Sterile males only stop births, so they need some time before the window: more if the insects
  // breed all year.
  const soonest = first + (start ? 2 : least ? 4 : 3);
  const from = soonest + (MONTHS.find((m) => high(soonest + m)) ?? 0);
  const months = MONTHS.find((m) => !high(from + m)) ?? 3;
  // The population lags its room by some weeks.
  return { start: start ?? date(first), from: date(from), until: date(from + months, 15) };
}
