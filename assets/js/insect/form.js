// The list of insects, the life cycle, and the source that each value shows.

import { action, all, el, notify, settings } from "../dom.js";
import { attempt, setInScenario, setScenario } from "../edits.js";
import { lifeCycleOf } from "./life-cycles.js";
import { likeness, withPreset } from "./values.js";
import { readable } from "../numbers.js";
import { setUi } from "../state.js";
import { msg } from "../language/text.js";
import { currentWork, element, watchWork } from "../scenario/work.js";

/** @type {import("./values.js").Known} */
const known = settings.insects;
const OF_PRESETS = Object.keys(settings.parameters).filter((key) =>
  Object.values(known.presets).some((preset) => key in preset.values),
);
const KEYS = ["density", ...OF_PRESETS];

const own = el("option", { value: "", disabled: true }, msg("Your own insect"));
const list = el(
  "select",
  { "aria-label": msg("Insect") },
  own,
  Object.entries(known.presets).map(([value, { name }]) => el("option", { value }, name)),
);
const remark = el("p", { className: "note" });
element("preset").append(list, remark);

list.addEventListener("change", () => {
  const preset = known.presets[list.value];
  const { scenario } = currentWork();
  attempt(() => {
    setScenario(withPreset(scenario, preset, known));
    const ownValues = scenario.patches.some((/** @type {object} */ patch) =>
      OF_PRESETS.some((key) => key in patch),
    );
    const said = [
      preset.model !== lifeCycleOf(scenario, known) && known.lifeCycles[preset.model].onArrival,
      ownValues && msg("Some patches keep values of their own. Tables shows them."),
      scenario.flight_distance &&
        !preset.values.flight_distance &&
        msg("We know no flight distance for this insect, so the present one stays."),
      scenario.links.length > 0 &&
        msg("The links keep their movement rates. Check that they suit this insect."),
    ].filter(Boolean);
    if (said.length) notify(said.join(" "));
  });
  show(currentWork());
});

/** The line under each input of the insect's own values, by its key. */
const lines = all("#inspect-species [data-field]").flatMap((field) => {
  const { key } = JSON.parse(field.dataset.field);
  if (!KEYS.includes(key)) return [];
  const line = el("span");
  field.querySelector(".field-help")?.append(" ", line);
  return [{ key, line }];
});

const ofOneLifeCycle = all("[data-only-in]");

/** @param {Record<string, any>} work */
function show({ scenario }) {
  const { key, whole, sources } = likeness(scenario, known);
  const values = { ...scenario, ...scenario.defaults };
  const model = lifeCycleOf(scenario, known);
  own.hidden = whole;
  list.value = whole ? key : "";
  const preset = key ? known.presets[key] : null;
  const origin = preset && !whole ? msg("Changed from: {name}.", { name: preset.name }) : "";
  remark.textContent = origin || (preset?.note ?? "");
  for (const part of ofOneLifeCycle) part.hidden = part.dataset.onlyIn !== model;

  /** @param {string} name */
  const sourceOf = (name) => sources[name] ?? settings.insects.unrecorded;
  for (const { key: name, line } of lines)
    line.textContent = name in values ? msg("Source: {source}.", { source: sourceOf(name) }) : "";
  const rows = KEYS.map((name) => settings.parameters[name])
    .filter(({ key: name, only_in }) => name in values && (only_in ?? model) === model)
    .map(({ key: name, label, unit }) =>
      el(
        "tr",
        {},
        [label, `${readable(values[name])} ${unit}`, sourceOf(name)].map((t) => el("td", {}, t)),
      ),
    );
  const head = [msg("Parameter"), msg("Value"), msg("Source")].map((text) => el("th", {}, text));
  element("sources").replaceChildren(
    el("table", {}, el("thead", {}, el("tr", {}, head)), el("tbody", {}, rows)),
  );
}

watchWork(
  ({ scenario }) => [
    scenario.defaults,
    scenario.model,
    scenario.origins,
    ...KEYS.map((key) => scenario[key]),
  ],
  show,
);

action("life-cycle", (/** @type {string} */ model) =>
  attempt(() => setInScenario(["model"], model)),
);
action("show-other", () => {
  setUi({ tab: "what-if" });
  queueMicrotask(() => element("panel-what-if").scrollTo(0, 0));
});
