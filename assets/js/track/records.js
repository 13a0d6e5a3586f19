// The scenario's catches and releases, kept by column as sitcore/scenario/records.py has them.

import { locale, msg, plural } from "../language/text.js";

/** @typedef {Record<string, any>} Json */

export const CONTROL = "control";

/** @type {WeakMap<object, number>} */
const stamps = new WeakMap();
let stamped = 0;

/** A number that changes with the records, which are never changed in place. @param {object} [records] */
export function stamp(records) {
  if (!records) return 0;
  if (!stamps.has(records)) stamps.set(records, (stamped += 1));
  return stamps.get(records);
}

/** With one table set, or removed. @type {(scenario: Json, name: string, table?: Json) => Json} */
export function withTable(scenario, name, table) {
  const tables = Object.entries({ ...scenario.records, [name]: table });
  const kept = tables.filter(([, one]) => one?.date.length);
  const next = { ...scenario };
  delete next.records;
  return kept.length ? { ...next, records: Object.fromEntries(kept) } : next;
}

/** @type {(scenario: Json, name: string, stays: (row: number) => boolean) => Json} */
export function withRowsKept(scenario, name, stays) {
  const columns = Object.entries(scenario.records[name]).map(([key, column]) => [
    key,
    /** @type {unknown[]} */ (column).filter((_, row) => stays(row)),
  ]);
  return withTable(scenario, name, Object.fromEntries(columns));
}

/** @param {Json} scenario */
export const rowCount = ({ records }) =>
  (records?.catches?.date.length ?? 0) + (records?.releases?.date.length ?? 0);

/**
 * After some patches were renamed, or removed with their rows.
 * @type {(scenario: Json, becomes: (id: string) => string | undefined) => Json}
 */
export function withRowsRenamed(scenario, becomes) {
  let next = scenario;
  for (const [name, table] of Object.entries(scenario.records ?? {})) {
    /** @type {string[]} */
    const before = table?.patch ?? [];
    const stays = (/** @type {string} */ id) => !id || (id === CONTROL && name === "catches");
    const patch = before.map((id) => (stays(id) ? id : becomes(id)));
    if (patch.every((id, row) => id === before[row])) continue;
    if (name === "catches" && patch.some((id, row) => id === CONTROL && id !== before[row]))
      throw new Error(msg("In the counts, “control” stands for untreated land. Use another name."));
    const renamed = withTable(next, name, { ...table, patch });
    next = withRowsKept(renamed, name, (row) => patch[row] !== undefined);
  }
  return next;
}

/** @param {string[]} dates */
export function span(dates) {
  const first = dates.reduce((one, other) => (other < one ? other : one));
  const last = dates.reduce((one, other) => (other > one ? other : one));
  const language = locale === "en" ? "en-GB" : locale;
  const format = new Intl.DateTimeFormat(language, { dateStyle: "long", timeZone: "UTC" });
  return format.formatRange(new Date(first), new Date(last));
}

/** @param {Json} catches */
function ofVisits({ date, patch, trap = [], place = [] }) {
  const visits = plural("{count} visit", "{count} visits", date.length);
  if (!trap.length || trap.includes(""))
    return msg("{visits}, {dates}.", { visits, dates: span(date) });
  const names = trap.map((/** @type {string} */ name, /** @type {number} */ row) =>
    [patch[row], place[row], name].join("\n"),
  );
  const traps = plural("{count} trap", "{count} traps", new Set(names).size);
  return msg("{visits} of {traps}, {dates}.", { visits, traps, dates: span(date) });
}

/** What is stored, in a line. @param {Json} [records] */
export function summary({ catches, releases } = {}) {
  const made = new Set(
    releases?.date.filter(
      (/** @type {string} */ _, /** @type {number} */ row) => releases.males[row],
    ),
  ).size;
  return [
    catches?.date.length ? ofVisits(catches) : msg("There are no counts yet."),
    made ? plural("{count} release made.", "{count} releases made.", made) : "",
  ]
    .join(" ")
    .trim();
}
