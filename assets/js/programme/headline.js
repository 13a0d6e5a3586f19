// The headline: the least daily plan or a programme's verdict, and what stands in while it is missing.

import { areas, solvedSoFar } from "../areas.js";
import { action } from "../dom.js";
import { setUi } from "../state.js";
import { fill } from "../results/still.js";
import { msg } from "../language/text.js";
import { hasCatches } from "../track/tab.js";
import { currentUi, element, watchWork } from "../scenario/work.js";
import { inProgramme } from "./settings.js";

/** @type {Record<string, [string, string | null]>} */
const WITHOUT_PLAN = {
  void: [
    msg("No patches yet"),
    msg("Click the canvas with the Add patch tool, or double-click it."),
  ],
  waiting: [msg("Finding the plan…"), null],
  failed: [msg("No plan to show"), null],
};

/** @param {string[]} ids */
const clear = (...ids) => ids.forEach((id) => fill(id, null));

/** @type {Record<string, any>} */
const { plan, programme, doubts, outlook } = areas;

plan.onData = (/** @type {object | null} */ result, /** @type {string} */ phase) => {
  setUi({ result, planPhase: result ? null : phase });
  if (!result) clear("obstacles", "offers", "slips", "plan-facts");
};

programme.applies = (/** @type {any} */ work) =>
  inProgramme(work.scenario) && currentUi().planPhase !== "failed";

programme.onData = (/** @type {object | null} */ carried, /** @type {string} */ phase) => {
  const pending = phase === "waiting" && programme.startsUnasked();
  if (carried === currentUi().carried && pending === currentUi().pending) return;
  // A new price brings a new verdict, and leaves the range as it is.
  const band = solvedSoFar(["outlook"]).outlook ? currentUi().band : undefined;
  setUi({ carried, pending, band });
  if (!carried)
    clear(
      "verdict",
      "caveats",
      "programme-offers",
      "programme-facts",
      "tiny-sites",
      "refusals",
      "months",
    );
};

// Once there are catches, the Track tab has the better forecast.
outlook.applies = (/** @type {any} */ { scenario }) =>
  Boolean(currentUi().carried?.programme.release_count) && !hasCatches(scenario);
outlook.onData = (/** @type {{ band?: object[] } | null} */ found) => {
  setUi({ band: found?.band ?? undefined });
  if (!found) clear("outlook");
};
action("show-ranges", () => {
  setUi({ tab: "what-if" });
  setTimeout(() => element("ranges").scrollIntoView());
});

doubts.applies = () => Boolean(currentUi().carried?.programme.least_weekly);
doubts.onData = (/** @type {object | null} */ found) => found || clear("doubts");

/** @type {(work: any, ui: any) => (string | null)[]} */
function daily({ scenario }, { result, planPhase, pending }) {
  if (!result) return WITHOUT_PLAN[planPhase ?? "waiting"];
  if (!inProgramme(scenario)) return [result.headline, result.standing];
  return [pending ? msg("Working out the programme…") : null, null];
}

watchWork(
  (work, ui) => [ui.result, ui.carried, ui.pending, ui.planPhase, inProgramme(work.scenario)],
  (work, ui) => {
    const [{ classList }, { result, carried }] = [element("page"), ui];
    const [headline, standing] = daily(work, ui);
    fill("daily-headline", headline);
    fill("daily-standing", standing);
    const status = (inProgramme(work.scenario) ? carried?.programme : result?.plan)?.status;
    classList.toggle("refused", ui.planPhase === "failed" || status === "infeasible");
    const { settles_at, phases } = carried?.programme ?? {};
    classList.toggle("no-ratio", Boolean(settles_at || phases));
    classList.toggle("has-releases", Boolean(carried?.programme.release_count));
  },
);
