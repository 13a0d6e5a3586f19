// The editable tables of patches and links.

import { freeSpot } from "./canvas/view.js";
import { action, byId, settings } from "./dom.js";
import * as edits from "./edits.js";
import { typedValue } from "./fields.js";
import { at, editing, figureColumn, fillGrid, textColumn } from "./grids.js";
import { lifeCycleOf } from "./insect/life-cycles.js";
import { typeable } from "./numbers.js";
import { hasPosition, metresOf } from "./positions.js";
import { linkKey, setUi, state, watch } from "./state.js";
import { msg, plural, written } from "./language/text.js";
import { workedOut } from "./values/formulas.js";

const { insects, parameters } = settings;
const FIRST = ["area", "density"];
const LOCAL = Object.values(parameters)
  .filter((parameter) => parameter.scope === "patch")
  .toSorted((a, b) => FIRST.includes(b.key) - FIRST.includes(a.key));

const tickColumn = (field, headerName, change, more) => ({
  field,
  headerName,
  cellDataType: "boolean",
  width: 92,
  ...editing((row, value) => change(row, Boolean(value))),
  ...more,
});

const selectColumn = (kind) =>
  tickColumn(
    "chosen",
    msg("Select"),
    ({ item }, on) => {
      const others = state.ui.selection[kind].filter((other) => other !== item);
      setUi({ selection: { ...state.ui.selection, [kind]: on ? [...others, item] : others } });
    },
    { pinned: "left", width: 64, sortable: false },
  );

const differs = (key) => ({ cellClassRules: { own: ({ data }) => data.own.includes(key) } });

function parameterColumn(parameter, change, more = {}) {
  const { key, label, unit, help } = parameter;
  const typed = (row, text) =>
    change(
      row,
      at(msg("{parameter} of {name}", { parameter: label, name: row.name }), () =>
        typedValue(String(text), { ...parameter, ...more }),
      ),
    );
  return figureColumn(key, label, {
    ...editing(typed),
    ...differs(key),
    valueFormatter: ({ data }) => typeable(data[key]),
    headerTooltip: unit ? msg("{help} Unit: {unit}.", { help, unit }) : help,
    minWidth: 104,
  });
}

function setCoordinate({ item }, key, value) {
  const patch = state.work.scenario.patches.find(({ id }) => id === item);
  if (hasPosition(patch)) edits.setInPatches([item], key, value);
  else {
    edits.movePatches(new Map([[item, metresOf(patch)]]), `place ${item}`);
    edits.setInPatches([item], key, value, `place ${item}`);
  }
}

const coordinates = ({ scenario }) =>
  scenario.patches.some((patch) => "lon" in patch) ? ["lon", "lat"] : ["x", "y"];

fillGrid(
  "patch-grid",
  "tables",
  (work, ui) => [work.scenario, ui.selection],
  (work) => [
    selectColumn("patches"),
    textColumn("name", msg("Name"), {
      pinned: "left",
      width: 130,
      flex: null,
      ...editing((row, name) => edits.renamePatch(row.item, String(name))),
    }),
    ...Object.entries({ forbidden: msg("Forbidden"), trapped: msg("Trapped") }).map(
      ([mark, label]) =>
        tickColumn(mark, label, (row, on) => edits.setInPatches([row.item], mark, on)),
    ),
    textColumn("owner", msg("Grower"), {
      minWidth: 104,
      ...editing((row, name) =>
        edits.setInPatches([row.item], "owner", String(name).trim() || undefined),
      ),
    }),
    ...LOCAL.filter(
      ({ only_in }) => !only_in || only_in === lifeCycleOf(work.scenario, insects),
    ).map((parameter) =>
      parameterColumn(parameter, (row, value) =>
        edits.setInPatches([row.item], parameter.key, value),
      ),
    ),
    tickColumn("site", msg("May be a site"), (row, on) =>
      edits.setInPatches([row.item], "chosen", on),
    ),
    tickColumn("protected", msg("Protected"), (row, on) =>
      edits.setInPatches([row.item], "protected", on),
    ),
    ...coordinates(work).map((key) => ({
      ...parameterColumn(parameters[key], (row, value) => setCoordinate(row, key, value), {
        required: true,
      }),
      valueFormatter: ({ value }) => written(String(value ?? "")),
    })),
  ],
  (work, ui) => {
    const chosen = new Set(ui.selection.patches);
    const keys = [
      "forbidden",
      "trapped",
      "protected",
      ...LOCAL.map(({ key }) => key),
      ...coordinates(work),
    ];
    return work.scenario.patches.map((patch) => ({
      ...Object.fromEntries(keys.map((key) => [key, edits.valueIn(patch, key)])),
      key: `:${patch.id}`,
      item: patch.id,
      name: patch.id,
      owner: patch.owner ?? "",
      site: !edits.isLeftOut(patch),
      chosen: chosen.has(patch.id),
      own: LOCAL.map(({ key }) => key).filter((key) => edits.isOwn(patch, key)),
    }));
  },
);

const setInLink = (key) => (row, value) => edits.setInLinks([row.item], key, value);

fillGrid(
  "link-grid",
  "tables",
  (work, ui) => [work.scenario.links, work.scenario.sterile_mobility, ui.selection],
  () => [
    selectColumn("links"),
    textColumn("from", msg("From"), editing(setInLink("from"))),
    textColumn("to", msg("To"), editing(setInLink("to"))),
    tickColumn("two_way", msg("Both ways"), setInLink("two_way")),
    parameterColumn(parameters.rate, setInLink("rate"), { required: true }),
    parameterColumn(parameters.sterile_rate, setInLink("sterile_rate")),
  ],
  ({ scenario }, ui) => {
    const chosen = new Set(ui.selection.links);
    return scenario.links.map((link, index) => ({
      ...link,
      // By position, so that a row keeps the focus when one of its ends is edited.
      key: String(index),
      item: linkKey(link),
      name: msg("the link from {from} to {to}", link),
      chosen: chosen.has(linkKey(link)),
      two_way: Boolean(link.two_way),
      sterile_rate: workedOut(insects.formulas.sterile_rate, {
        ...link,
        sterile_mobility: scenario.sterile_mobility,
      }),
      own: "sterile_rate" in link ? ["sterile_rate"] : [],
    }));
  },
);

watch(
  (work, ui) => [ui.result?.kernel?.count],
  (work, { result }) => {
    const count = result?.kernel?.count;
    byId("made-links").textContent =
      count === undefined
        ? ""
        : plural(
            "Distance makes the links: there is {count}, counting each way. One that you list here replaces it.",
            "Distance makes the links: there are {count}, counting each way. One that you list here replaces its own.",
            count,
          );
  },
);

action("add-patch", () =>
  edits.attempt(() => setUi({ selection: { patches: [edits.addPatch(freeSpot())], links: [] } })),
);

// Between two ticked patches, or else the newest patch and the first that it lacks a link to.
action("add-link", () =>
  edits.attempt(() => {
    const ticked = state.ui.selection.patches;
    const ids = ticked.length === 2 ? ticked : state.work.scenario.patches.map((patch) => patch.id);
    for (const to of ids.toReversed()) {
      const from = ids.find(
        (id) => id !== to && !edits.isLinked(id, to) && !edits.isLinked(to, id),
      );
      if (from !== undefined)
        return setUi({ selection: { patches: [], links: [edits.addLink(from, to, true)] } });
    }
    throw new Error(
      ids.length < 2
        ? msg("A link needs two patches.")
        : msg("These patches are all linked already."),
    );
  }),
);
