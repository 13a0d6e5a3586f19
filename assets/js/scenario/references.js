// The parts of a scenario that name patches, besides its links, and what it says of its own use.

import { withRowsRenamed } from "../track/records.js";

/** @typedef {Record<string, any>} Scenario */

/**
 * The scenario after some patches were renamed or removed.
 * @param {Scenario} scenario
 * @param {(id: string) => string | undefined} becomes A patch's new id, or undefined if it is gone.
 */
export function withNames(scenario, becomes) {
  const { release_sites: sites, programme } = scenario;
  const next = { ...scenario };
  if (sites) next.release_sites = sites.flatMap((/** @type {string} */ id) => becomes(id) ?? []);
  /** @param {Record<string, number>} byId */
  const renamed = (byId) =>
    Object.fromEntries(
      Object.entries(byId)
        .map(([id, value]) => [becomes(id), value])
        .filter(([id]) => id !== undefined),
    );
  if (programme?.own_rates)
    next.programme = { ...programme, own_rates: renamed(programme.own_rates) };
  if (programme?.revisions) {
    /** @param {Scenario} revision */
    const follow = (revision) => ({ ...revision, batch: renamed(revision.batch) });
    next.programme = { ...next.programme, revisions: programme.revisions.map(follow) };
  }
  return withRowsRenamed(next, becomes);
}

/** @param {Scenario} scenario */
export const usesOwnRates = ({ programme }) =>
  Boolean(programme?.use_own_rates ?? programme?.own_rates);

/**
 * Positions in degrees come from a GPS, so they start locked.
 * @param {Scenario} scenario
 * @returns {boolean}
 */
export const isLocked = (scenario) =>
  scenario.positions_locked ??
  scenario.patches.some((/** @type {object} */ patch) => "lon" in patch);

/**
 * Whether any patch that both scenarios have lies elsewhere in the second.
 * @param {Scenario} before
 * @param {Scenario} after
 */
export function movesAPatch(before, after) {
  if (before.patches === after.patches) return false;
  /** @type {(scenario: Scenario) => [string, string][]} */
  const places = ({ patches }) =>
    patches
      .filter((/** @type {object} */ patch) => "x" in patch || "lon" in patch)
      .map((/** @type {Scenario} */ { id, x, y, lon, lat }) => [id, `${[x, y, lon, lat]}`]);
  const old = new Map(places(before));
  return places(after).some(([id, place]) => (old.get(id) ?? place) !== place);
}
