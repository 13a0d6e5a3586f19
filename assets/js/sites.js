// Shows a set of release sites on the canvas, and applies it to the scenario.

import { areas, onPlotClick } from "./areas.js";
import { act, action, button, byId, el, notify } from "./dom.js";
import { marked, setScenario } from "./edits.js";
import { counted, readable } from "./numbers.js";
import { setUi, state, watch } from "./state.js";

let bestSets = null;
areas.sites.onData = (data) => (bestSets = data);

action("show-set", (preview) => preview && setUi({ preview }));
onPlotClick("sites-curve", ({ curveNumber, pointIndex }) => act("show-set", bestSets?.[curveNumber][pointIndex]));

function apply({ sites, trapped }) {
  const { scenario } = state.work;
  const mark = (patch) => marked(marked(patch, "forbidden", !sites.includes(patch.id)), "trapped", trapped.includes(patch.id));
  setScenario({ ...scenario, patches: scenario.patches.map(mark) });
  // The search's other sets stay on offer, which a fresh search among these sites would end.
  areas.sites.accept();
  notify("All other patches are now marked forbidden, so every tab follows these sites.", {
    offer: { label: "Undo", run: () => act("undo") },
  });
}

watch(
  (work, ui) => [work.scenario, ui.tab],
  (work, ui) => ui.preview && setUi({ preview: null }),
);

watch(
  (work, ui) => [ui.preview],
  (work, { preview }) => {
    if (!preview) return byId("preview").replaceChildren();
    const total = Object.values(preview.releases).reduce((sum, rate) => sum + rate, 0);
    return byId("preview").replaceChildren(
      el("span", {}, `Showing ${counted(preview.sites.length, "site")}: ${readable(total)} a day`),
      button("Apply to the scenario", () => apply(preview), { className: "primary" }),
      button("Back", () => setUi({ preview: null })),
    );
  },
);
