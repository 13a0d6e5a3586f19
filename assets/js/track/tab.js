// The Track tab's results: when each applies, the new plan, and the line beside the verdict.

import { areas, solvedSoFar, whenSolved } from "../areas.js";
import { action, button, el, notify } from "../dom.js";
import { setScenario } from "../edits.js";
import { showPlot } from "../results/lazy-plots.js";
import { inProgramme, withSettings } from "../programme/settings.js";
import { setUi } from "../state.js";
import { fill } from "../results/still.js";
import { msg } from "../language/text.js";
import { currentUi, currentWork, element, watchWork } from "../scenario/work.js";

/** @typedef {Record<string, any>} Json */

/** @param {Json} scenario */
export const hasCatches = (scenario) => Boolean(scenario.records?.catches?.date.length);

const { seen, track, replan } = /** @type {Json} */ (areas);
for (const area of [seen, track, replan])
  area.applies = (/** @type {Json} */ { scenario }) =>
    inProgramme(scenario) && hasCatches(scenario);

seen.onData = (/** @type {unknown} */ _, /** @type {string} */ phase) => {
  if (["void", "failed", "waiting"].includes(phase)) fill("indicators", null);
};

track.onData = (/** @type {Json | null} */ tracked) => {
  setUi({ tracked, trackedWork: currentWork().scenario });
  showPlot("forecast", tracked?.chart ?? null);
  if (!tracked) ["track-verdict", "track-facts"].forEach((id) => fill(id, null));
};

replan.onData = (/** @type {Json | null} */ trial) => {
  if (trial) showPlot("forecast", trial.chart);
  else fill("new-plan", null);
};

/** Has the verdict worked out, wherever the user is. An edit alone does not send the counts. */
export async function askTheTraps() {
  await whenSolved(["plan", "programme"]);
  const idle = !track.isWorking() && !solvedSoFar(["track"]).tracking;
  if (idle && track.applies(currentWork()) && track.startsUnasked()) track.start();
}

watchWork(
  (work) => [work.id],
  // After the areas have seen the same work.
  () => setTimeout(askTheTraps),
);

element("page").style.setProperty("--on-paper", JSON.stringify(msg("On paper") + " · "));

action("adopt-revision", (/** @type {Json} */ revision) => {
  const { scenario } = currentWork();
  const revisions = [...(scenario.programme.revisions ?? []), revision];
  setScenario(withSettings(scenario, { revisions }));
  replan.mark("waiting");
  notify(msg("The new plan is in the calendar and the handout. Undo takes it back."));
});

watchWork(
  ({ scenario }, ui) => [scenario, ui.tracked],
  ({ scenario }, { tracked }) => {
    const [counted, { classList }] = [hasCatches(scenario), element("page")];
    const fresh = currentUi().trackedWork === scenario && tracked;
    classList.toggle("has-catches", counted);
    classList.toggle("needs-more", Boolean(tracked?.tracking.needs_more));
    classList.toggle("against-the-plan", Boolean(fresh && tracked.against));
    const words = fresh
      ? msg("By your traps: {verdict}.", { verdict: tracked.headline })
      : msg("This is the plan as written. Your traps may say otherwise.");
    const className = fresh && tracked.tone === "on_track" ? "neutral" : "";
    const see = button(msg("See Track"), () => setUi({ tab: "track" }));
    element("tracked").replaceChildren(counted ? el("li", { className }, words, see) : "");
  },
);
