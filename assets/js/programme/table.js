// Who releases how many: the Plan tab's table, and the least daily plan in its fold.

import { outcomeOf, percentRemoved } from "../canvas/look.js";
import { el, settings } from "../dom.js";
import { isLeftOut, valueIn } from "../edits.js";
import { typedValue } from "../fields.js";
import { at, editing, figureColumn, fillGrid, textColumn } from "../grids.js";
import { readable } from "../numbers.js";
import { usesOwnRates } from "../scenario/references.js";
import { lookUp } from "../state.js";
import { msg } from "../language/text.js";
import { currentWork, element, watchWork } from "../scenario/work.js";
import { intervalOf, setOwnBatch } from "./own-rates.js";
import { inProgramme } from "./settings.js";

/** @typedef {Record<string, any>} Json */

/** @type {(patch: Json, ui: any) => string} */
function marks(patch, ui) {
  const [{ target }, { result }] = [currentWork().scenario, ui];
  const blocks =
    outcomeOf(ui)?.blocking.includes(patch.id) &&
    (target ? msg("out of reach") : msg("not cleared"));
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

/** @type {(row: Json, typed: unknown) => void} */
function setOwn({ id }, typed) {
  const spec = { ...settings.parameters.release, whole: true };
  const batch = at(msg("Males a release in {name}", { name: id }), () =>
    typedValue(String(typed), spec),
  );
  const { patches } = currentWork().scenario;
  const patch = patches.find((/** @type {Json} */ other) => other.id === id);
  if (batch && valueIn(patch, "forbidden"))
    throw new Error(msg("Releases are forbidden in {name}. Allow them there first.", { name: id }));
  setOwnBatch(id, batch);
}

const STRONG = { cellClass: ["ag-right-aligned-cell", "strong"] };

/** @type {(scenario: Json, ui: Json) => (Json | false)[]} */
function programmeColumns(scenario, { carried }) {
  const own = usesOwnRates(scenario);
  const outcome = scenario.target
    ? figureColumn("removed", carried?.programme.reachable ? msg("At most, %") : msg("Removed, %"))
    : carried?.programme.settles_at
      ? figureColumn("settles", msg("Settles at"))
      : figureColumn("ratio", msg("Sterile per wild"), { minWidth: 62 });
  const { cost_by_patch, currency } = carried?.programme ?? {};
  const cost =
    cost_by_patch &&
    figureColumn("cost", currency ? msg("Cost, {currency}", { currency }) : msg("Cost"));
  if (carried?.programme.phases)
    return [
      figureColumn("weekly", msg("Males in all"), { ...STRONG, minWidth: 92 }),
      cost,
      scenario.target && outcome,
      ...carried.phaseTitles.map((/** @type {string} */ title, /** @type {number} */ index) =>
        figureColumn(`phase${index}`, title, { minWidth: 104 }),
      ),
    ];
  const perRelease = own || intervalOf(scenario) !== 7;
  const perHectare = Boolean(carried?.programme.per_hectare_week);
  // There is room for the first two of these.
  const details = [
    perRelease &&
      figureColumn(
        "batch",
        msg("Males a release"),
        own ? { cellClass: ["ag-right-aligned-cell", "own"], ...editing(setOwn) } : {},
      ),
    cost,
    perHectare && figureColumn("hectare", msg("A hectare and week")),
    wildColumn(),
  ].filter(Boolean);
  return [figureColumn("weekly", msg("Males a week"), STRONG), ...details.slice(0, 2), outcome];
}

/** @type {(programme: Json | undefined, value: (phase: Json) => number) => Json} */
const byPhase = (programme, value) =>
  Object.fromEntries(
    /** @type {Json[]} */ (programme?.phases ?? []).map((one, i) => [`phase${i}`, value(one)]),
  );

const wildColumn = () =>
  figureColumn("wild", msg("Wild males"), {
    headerTooltip: msg("With no releases and no traps"),
    minWidth: 62,
  });

/** @type {(work: Json, ui: Json) => (Json | false)[]} */
function columns({ scenario }, ui) {
  const short = scenario.patches.every((/** @type {Json} */ { id }) => id.length < 6);
  const firstMarks = (/** @type {Json[]} */ rows) =>
    new Set(rows.map((row) => row.marks.split(", ")[0]));
  return [
    textColumn("id", msg("Patch"), { flex: 2.2, minWidth: short ? 60 : 104 }),
    ...(inProgramme(scenario)
      ? programmeColumns(scenario, ui)
      : [figureColumn("release", msg("Males a day"), STRONG), wildColumn()]),
    scenario.patches.some((/** @type {Json} */ patch) => marks(patch, ui)) &&
      textColumn("marks", msg("Marks"), {
        flex: 2.2,
        minWidth: 70,
        context: { whole: firstMarks },
      }),
  ].filter(Boolean);
}

/** @type {(work: Json, ui: Json) => Json[]} */
function rows({ scenario }, { result, carried }) {
  const [removed, programme] = [percentRemoved({ result, carried }), carried?.programme];
  const released = programme?.batch_total === null ? undefined : carried;
  const later = (/** @type {Json} */ patch) =>
    Number(Boolean(scenario.target) && !valueIn(patch, "protected"));
  /** @type {Json[]} */
  const patches = scenario.patches;
  return patches
    .toSorted((a, b) => later(a) - later(b))
    .map((patch) => ({
      key: `:${patch.id}`,
      id: patch.id,
      release: result?.plan.daily_total === null ? null : lookUp(result?.plan.releases, patch.id),
      weekly: lookUp(released?.onMap, patch.id),
      batch: usesOwnRates(scenario)
        ? Math.round((lookUp(scenario.programme.own_rates, patch.id) ?? 0) * intervalOf(scenario))
        : lookUp(released?.programme.batch, patch.id),
      cost: lookUp(programme?.cost_by_patch, patch.id),
      hectare: lookUp(programme?.per_hectare_week, patch.id),
      wild: lookUp(result?.readings.wild, patch.id),
      removed: lookUp(removed, patch.id),
      ratio: lookUp(carried?.ratio, patch.id),
      settles: lookUp(programme?.settles_at, patch.id),
      marks: marks(patch, { result, carried }),
      ...byPhase(programme, (phase) => lookUp(phase.batch, patch.id)),
    }));
}

/** @type {(work: Json, ui: Json) => Json} */
const total = (work, { result, carried }) => ({
  key: "total",
  id: msg("Total"),
  marks: "",
  release: result?.plan.daily_total,
  cost: carried?.programme.bill?.total,
  weekly: carried?.programme[carried.programme.phases ? "total_to_goal" : "weekly_total"],
  ...byPhase(carried?.programme, (phase) => phase.batch_total),
});

const shown = (/** @type {Json} */ work, /** @type {Json} */ ui) => [
  work.scenario,
  ui.result,
  ui.carried,
];
fillGrid("plan-grid", "plan", shown, columns, rows, total);

watchWork(
  (work) => [work.scenario.patches.length],
  (work) => element("plan-body").style.setProperty("--rows", work.scenario.patches.length),
);

watchWork(
  (work, ui) => [ui.daily && inProgramme(work.scenario) && ui.result],
  ({ scenario }, { daily, result }) => {
    if (!(daily && result && inProgramme(scenario)))
      return element("daily-table").replaceChildren();
    /** @type {(tag: string, name: string, figure: string) => HTMLElement} */
    const row = (tag, name, figure) =>
      el("tr", {}, el(tag, {}, name), el(tag, { className: "figure" }, figure));
    const sites = scenario.patches.flatMap((/** @type {Json} */ { id }) => {
      const rate = lookUp(result.plan.releases, id);
      return rate ? [row("td", id, readable(rate))] : [];
    });
    const head = el("thead", {}, row("th", msg("Patch"), msg("Males a day")));
    return element("daily-table").replaceChildren(
      el("p", { className: "strong" }, result.headline),
      sites.length ? el("table", {}, head, el("tbody", {}, sites)) : "",
    );
  },
);
