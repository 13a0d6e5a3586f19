// The plan's result, its table, and the user's own release rates.

import { areas } from "./areas.js";
import { action, notify, settings } from "./dom.js";
import { isLeftOut, ownRate, valueIn } from "./edits.js";
import { typedValue } from "./fields.js";
import { at, editing, figureColumn, fillGrid, textColumn } from "./grids.js";
import { edit, lookUp, setIn, setUi, state } from "./state.js";

const WITHOUT_PLAN = {
  void: ["No patches yet", "Click the canvas with the Add patch tool, or double-click it."],
  waiting: ["Finding the plan…", ""],
  failed: ["No plan to show", ""],
};

areas.plan.onData = (result, phase) => {
  setUi({ result });
  document
    .querySelector(".headline")
    .classList.toggle("refused", phase === "failed" || result?.plan.status === "infeasible");
  if (result) return;
  const [headline, detail] = WITHOUT_PLAN[phase];
  for (const [id, children] of [
    ["plan-headline", headline],
    ["plan-detail", detail],
    ["plan-facts", null],
  ]) {
    window.dash_clientside.set_props(id, { children });
  }
};

function marks(patch, plan) {
  const blocks = plan?.blocking.includes(patch.id) && "not cleared";
  const barred = isLeftOut(patch) ? "not chosen" : valueIn(patch, "forbidden") && "forbidden";
  return [blocks, barred, valueIn(patch, "trapped") && "trapped"].filter(Boolean).join(", ");
}

const planned = (id) =>
  state.ui.result?.plan.status === "infeasible"
    ? undefined
    : lookUp(state.ui.result?.plan.releases, id);

fillGrid(
  "plan-grid",
  "plan",
  (work, ui) => [work.scenario, ui.result],
  () => [
    textColumn("id", "Patch", { flex: 1.6 }),
    figureColumn("release", "Release a day", { cellClass: ["ag-right-aligned-cell", "strong"] }),
    textColumn("marks", "Marks", { flex: 1.7 }),
    figureColumn("wild", "Wild insects", { headerTooltip: "With no releases and no traps" }),
    figureColumn("ratio", "Sterile per wild", {
      headerTooltip: "Settled sterile insects for each untreated wild one",
    }),
  ],
  ({ scenario }, { result }) =>
    scenario.patches.map((patch) => ({
      key: `:${patch.id}`,
      id: patch.id,
      release: planned(patch.id),
      marks: marks(patch, result?.plan),
      wild: lookUp(result?.readings.wild, patch.id),
      ratio: lookUp(result?.readings.ratio, patch.id),
    })),
);

areas.own.onData = (verdict) => setUi({ verdict });

function setOwnRate({ id }, typed) {
  const rate = at(`My rate in ${id}`, () => typedValue(String(typed), settings.parameters.release));
  const patch = state.work.scenario.patches.find((other) => other.id === id);
  if (rate && valueIn(patch, "forbidden"))
    throw new Error(`Releases are forbidden in ${id}. Allow them there first.`);
  edit({ own: setIn(state.work.own, [id], rate || undefined) });
}

fillGrid(
  "own-grid",
  "own",
  (work, ui) => [work.scenario, work.own, ui.result, ui.verdict],
  () => [
    textColumn("id", "Patch", { flex: 1.6 }),
    figureColumn("mine", "My rate", {
      ...editing(setOwnRate),
      cellClass: ["ag-right-aligned-cell", "own"],
    }),
    figureColumn("release", "Cheapest plan"),
    figureColumn("wild", "Wild, untreated"),
    figureColumn("settles", "Settles at"),
  ],
  ({ scenario }, { verdict }) =>
    scenario.patches.map((patch) => ({
      key: `:${patch.id}`,
      id: patch.id,
      mine: ownRate(patch.id),
      release: planned(patch.id),
      wild: lookUp(verdict?.untreated, patch.id),
      settles: lookUp(verdict?.settles_at, patch.id),
    })),
);

action("own-from-plan", (multiple) => {
  if (multiple && state.ui.result?.plan.status !== "optimal")
    return notify("There is no plan to copy.", { error: true });
  const rates = multiple
    ? Object.entries(state.ui.result.plan.releases).filter(([, rate]) => rate)
    : [];
  return edit({ own: Object.fromEntries(rates.map(([id, rate]) => [id, multiple * rate])) });
});
