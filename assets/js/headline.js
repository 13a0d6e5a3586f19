// The programme and the least daily plan: which of them leads, and what stands in while one is missing.

import { areas } from "./areas.js";
import { act, action } from "./dom.js";
import { attempt, setInPatches } from "./edits.js";
import { setUi } from "./state.js";
import { fill } from "./still.js";
import { msg } from "./text.js";
import { currentUi, watchWork } from "./work.js";

/** @type {Record<string, [string, string | null]>} */
const WITHOUT_PLAN = {
  void: [
    msg("No patches yet"),
    msg("Click the canvas with the Add patch tool, or double-click it."),
  ],
  waiting: [msg("Finding the plan…"), null],
  failed: [msg("No plan to show"), null],
};

/** @param {Record<string, string | null>} texts */
function setTexts(texts) {
  for (const [id, children] of Object.entries(texts)) fill(id, children);
}

/** @type {Record<string, any>} */
const { plan, programme } = areas;

plan.onData = (/** @type {object | null} */ result, /** @type {string} */ phase) => {
  setUi({ result, planFailed: phase === "failed" });
  if (result) return;
  const [least, detail] = WITHOUT_PLAN[phase];
  setTexts({
    "least-plan": least,
    "plan-detail": detail,
    "plan-facts": null,
    "other-pointer": null,
  });
};

// Where there is no plan there is no programme either, and the plan says why.
programme.applies = () => currentUi().result?.plan.status === "optimal";

programme.onData = (/** @type {object | null} */ carried, /** @type {string} */ phase) => {
  const pending = phase === "waiting" && programme.startsUnasked();
  if (carried === currentUi().carried && pending === currentUi().pending) return;
  setUi({ carried, pending });
  if (carried) return;
  const text = pending ? msg("Working out the programme…") : null;
  setTexts({ "programme-headline": text, "programme-end": null, "programme-facts": null });
};

watchWork(
  (work, ui) => [ui.result, ui.carried, ui.pending, ui.planFailed],
  (work, { result, carried, pending, planFailed }) => {
    const { classList } = /** @type {HTMLElement} */ (document.getElementById("page"));
    const statuses = [result?.plan.status, carried?.programme.status];
    classList.toggle("refused", planFailed || statuses.includes("infeasible"));
    classList.toggle("plan-alone", !carried && !pending);
    classList.toggle("settles", Boolean(carried?.programme.settles_at));
    classList.toggle("has-programme", Boolean(carried));
  },
);

action("leave-out", (/** @type {string[]} */ ids) => {
  attempt(() => setInPatches(ids, "protected", false));
  act("fit");
});
