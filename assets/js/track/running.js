// An edit makes the plan anew. Once a programme has counts, the user is asked whether that is meant.

import { notify } from "../dom.js";
import { msg } from "../language/text.js";
import { setInProgramme } from "../programme/own-rates.js";
import { usesOwnRates } from "../scenario/references.js";
import { watchWork } from "../scenario/work.js";
import { state } from "../state.js";
import { hasCatches } from "./tab.js";

/** @typedef {Record<string, any>} Json */

/** The batches as first planned, before any new plan raised them. @param {Json} programme */
const batchesOf = ({ phases, phase_days, batch }) =>
  (phases?.slice(0, phase_days ? undefined : 1) ?? [{ batch }]).map(
    (/** @type {Json} */ phase) => phase.batch,
  );

/** @param {Json[]} batches */
const totals = (batches) => `${batches.map((batch) => Object.values(batch))}`;

/** @param {Json} batch @param {number} every */
function keep(batch, every) {
  const sites = Object.entries(batch).filter(([, count]) => count);
  const own_rates = Object.fromEntries(sites.map(([id, count]) => [id, count / every]));
  setInProgramme({ own_rates, use_own_rates: true });
}

/** @type {{ history: string, batches: Json[], every: number } | null} */
let running = null;

watchWork(
  (work, ui) => [ui.carried],
  ({ id, scenario }, { carried }) => {
    if (!carried) return;
    const [before, { programme }] = [running, carried];
    // Other work, a step back or forth, or a new plan from today on, is no such edit.
    const revised = scenario.programme?.revisions?.length;
    const now = { history: `${id} ${state.travels} ${revised}`, batches: batchesOf(programme) };
    const planned = hasCatches(scenario) && !usesOwnRates(scenario);
    running = planned && programme.release_count ? { ...now, every: programme.every } : null;
    if (!planned || before?.history !== now.history) return;
    if (totals(before.batches) === totals(now.batches)) return;
    const [batch, ...later] = before.batches;
    const fits = !later.length && `${Object.keys(batch)}` === `${Object.keys(programme.batch)}`;
    const offer = {
      label: msg("Keep the releases as they were"),
      run: () => keep(batch, before.every),
    };
    notify(
      msg("That changed the planned releases, in past weeks too. Your record of those made stays."),
      {
        lasting: true,
        offer: /** @type {any} */ (fits ? offer : null),
      },
    );
  },
);
