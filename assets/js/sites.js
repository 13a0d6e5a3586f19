// Shows a set of release sites on the canvas, and makes it the scenario's.
//
// A set may come with traps in the other patches. `work.before` keeps the traps that it changed,
// which lets the choice be lifted.

import { areas, onPlotClick } from "./areas.js";
import { act, action, button, byId, el } from "./dom.js";
import { marked, setInPatches, setScenario, valueIn } from "./edits.js";
import { readable } from "./numbers.js";
import { usesOwnRates } from "./scenario/references.js";
import { lookUp, setIn, setUi, state, watch } from "./state.js";
import { msg, plural } from "./language/text.js";

const isApplied = ({ scenario, before }) =>
  Boolean(scenario.release_sites) ||
  Object.values(before).some((marks) => Object.keys(marks).length);
const withMarks = (patch, marks = {}) =>
  Object.entries(marks).reduce((changed, [mark, on]) => marked(changed, mark, on), patch);

const unchosen = new WeakMap();

function lifted({ scenario, before }) {
  if (!scenario.release_sites && !Object.keys(before).length) return scenario;
  if (!unchosen.has(scenario)) {
    const { release_sites, ...rest } = scenario;
    const patches = scenario.patches.map((patch) => withMarks(patch, lookUp(before, patch.id)));
    unchosen.set(scenario, { ...rest, patches });
  }
  return unchosen.get(scenario);
}

// The search goes on choosing among all the patches that do not refuse.
const refusals = ({ scenario }) => scenario.patches.some((patch) => valueIn(patch, "forbidden"));
for (const name of ["sites", "site-savings", "site-bills"]) areas[name].scenarioOf = lifted;
areas["site-savings"].applies = refusals;
areas.savings.applies = (work) => state.ui.daily && refusals(work);

let bestSets = null;
areas.sites.onData = (data) => (bestSets = data);

action("show-set", (preview) => preview && setUi({ preview }));
onPlotClick("sites-curve", ({ curveNumber, pointIndex }) =>
  act("show-set", bestSets?.[curveNumber][pointIndex]),
);

function apply({ sites, trapped }) {
  const scenario = lifted(state.work);
  const changed = scenario.patches.filter(
    (patch) => valueIn(patch, "trapped") !== trapped.includes(patch.id),
  );
  const before = Object.fromEntries(
    changed.map((patch) => [patch.id, { trapped: valueIn(patch, "trapped") }]),
  );
  const patches = scenario.patches.map((patch) =>
    changed.includes(patch) ? marked(patch, "trapped", trapped.includes(patch.id)) : patch,
  );
  const next = { ...scenario, patches, release_sites: sites };
  // The choice takes the place of any other way to say where releases go.
  if (next.programme) next.programme = setIn(next.programme, ["sites"], undefined);
  if (usesOwnRates(next)) next.programme.use_own_rates = false;
  setScenario(next, null, { before });
}

action("use-sites", apply);

watch(
  (work, ui) => [work.scenario, ui.tab],
  (work, ui) => ui.preview && setUi({ preview: null }),
);

const line = (...parts) => el("div", {}, ...parts);

function banners(work, preview) {
  if (preview) {
    const total = Object.values(preview.releases).reduce((sum, rate) => sum + rate, 0);
    const text = plural(
      "Trial of {count} site: its least daily plan is {total} a day.",
      "Trial of {count} sites: their least daily plan is {total} a day.",
      preview.sites.length,
      { total: readable(total) },
    );
    return [
      line(
        el("span", {}, text),
        button(msg("Use these sites"), () => apply(preview), { className: "primary" }),
        button(msg("Back"), () => setUi({ preview: null })),
      ),
    ];
  }
  const { release_sites: sites, patches } = work.scenario;
  const apart = patches.filter((patch) => !valueIn(patch, "protected")).map((patch) => patch.id);
  const chosen = sites
    ? plural(
        "Releases go to {count} chosen site.",
        "Releases go to {count} chosen sites.",
        sites.length,
      )
    : msg("A choice of traps is applied.");
  return [
    isApplied(work) &&
      line(
        el("span", {}, chosen),
        button(msg("Drop this choice"), () =>
          setScenario(lifted(state.work), null, { before: {} }),
        ),
      ),
    apart.length > 0 &&
      !work.scenario.target &&
      line(
        el(
          "span",
          {},
          plural(
            "{count} patch need not be cleared.",
            "{count} patches need not be cleared.",
            apart.length,
          ),
        ),
        button(msg("Include all"), () => setInPatches(apart, "protected", true)),
      ),
  ].filter(Boolean);
}

watch(
  (work, ui) => [
    ui.preview,
    work.before,
    work.scenario.release_sites,
    work.scenario.patches,
    work.scenario.target,
  ],
  (work, { preview }) => byId("preview").replaceChildren(...banners(work, preview)),
);
