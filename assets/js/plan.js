// The programme's table.

import { percentRemoved } from "./canvas/look.js";
import { byId, settings } from "./dom.js";
import { isLeftOut, valueIn } from "./edits.js";
import { typedValue } from "./fields.js";
import { at, editing, figureColumn, fillGrid, textColumn } from "./grids.js";
import { intervalOf, setOwnBatch } from "./own-rates.js";
import { usesOwnRates } from "./references.js";
import { lookUp, state, watch } from "./state.js";
import { msg } from "./text.js";

function marks(patch, result) {
  const { target } = state.work.scenario;
  const blocks =
    result?.plan.blocking.includes(patch.id) && (target ? msg("out of reach") : msg("not cleared"));
  const barred = valueIn(patch, "forbidden")
    ? settings.markWords.forbidden
    : isLeftOut(patch) && msg("not chosen");
  const apart = result?.leftOut.includes(patch.id)
    ? msg("left out")
    : target && !valueIn(patch, "protected") && msg("buffer");
  return [blocks, apart, barred, valueIn(patch, "trapped") && settings.markWords.trapped]
    .filter(Boolean)
    .join(", ");
}

const firstMarks = (rows) => new Set(rows.map((row) => row.marks.split(", ")[0]));

const shortNames = ({ patches }) => patches.every(({ id }) => id.length < 6);

const planned = (id) =>
  state.ui.result?.plan.status === "infeasible"
    ? undefined
    : lookUp(state.ui.result?.plan.releases, id);

function setOwn({ id }, typed) {
  const spec = { ...settings.parameters.release, whole: true };
  const batch = at(msg("Males a release in {name}", { name: id }), () =>
    typedValue(String(typed), spec),
  );
  const patch = state.work.scenario.patches.find((other) => other.id === id);
  if (batch && valueIn(patch, "forbidden"))
    throw new Error(msg("Releases are forbidden in {name}. Allow them there first.", { name: id }));
  setOwnBatch(id, batch);
}

function batchIn(id, scenario, programme) {
  if (!usesOwnRates(scenario))
    return programme?.batch_total === null ? undefined : lookUp(programme?.batch, id);
  return Math.round((lookUp(scenario.programme.own_rates, id) ?? 0) * intervalOf(scenario));
}

watch(
  (work) => [work.scenario.patches.length],
  (work) => byId("plan-body").style.setProperty("--rows", work.scenario.patches.length),
);

fillGrid(
  "plan-grid",
  "plan",
  (work, ui) => [work.scenario, ui.result, ui.carried],
  ({ scenario }, { result, carried }) =>
    [
      textColumn("id", msg("Patch"), { flex: 2.2, minWidth: shortNames(scenario) ? 60 : 104 }),
      figureColumn("batch", msg("Males a release"), {
        cellClass: ["ag-right-aligned-cell", usesOwnRates(scenario) ? "own" : "strong"],
        ...(usesOwnRates(scenario) ? editing(setOwn) : { editable: false }),
      }),
      carried?.programme.per_hectare_week &&
        figureColumn("hectare", msg("A hectare and week"), { minWidth: 80 }),
      figureColumn("release", msg("Least a day"), {
        headerTooltip: msg("The least daily plan"),
        minWidth: 62,
      }),
      !(scenario.target && carried?.programme.per_hectare_week) &&
        figureColumn("wild", msg("Wild males"), {
          headerTooltip: msg("With no releases and no traps"),
          minWidth: 62,
        }),
      scenario.target
        ? figureColumn("removed", result?.plan.reachable ? msg("At most, %") : msg("Removed, %"), {
            minWidth: 80,
          })
        : carried?.programme.settles_at
          ? figureColumn("settles", msg("Settles at"))
          : figureColumn("ratio", msg("Sterile per wild"), { minWidth: 68 }),
      scenario.patches.some((patch) => marks(patch, result)) &&
        textColumn("marks", msg("Marks"), {
          flex: 2.2,
          minWidth: 84,
          context: { whole: firstMarks },
        }),
    ].filter(Boolean),
  ({ scenario }, { result, carried }) => {
    const removed = percentRemoved({ result, carried });
    const later = (patch) => Number(Boolean(scenario.target) && !valueIn(patch, "protected"));
    return scenario.patches
      .toSorted((a, b) => later(a) - later(b))
      .map((patch) => ({
        removed: lookUp(removed, patch.id),
        key: `:${patch.id}`,
        id: patch.id,
        batch: batchIn(patch.id, scenario, carried?.programme),
        hectare: lookUp(carried?.programme.per_hectare_week, patch.id),
        release: planned(patch.id),
        marks: marks(patch, result),
        wild: lookUp(result?.readings.wild, patch.id),
        ratio: lookUp(carried?.ratio, patch.id),
        settles: lookUp(carried?.programme.settles_at, patch.id),
      }));
  },
);
