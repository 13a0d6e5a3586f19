// Carries out the advice that components/panels/offers.py and the What if tab offer.

import { onPlotClick } from "../areas.js";
import { act, action, notify, settings } from "../dom.js";
import { attempt, setInPatches, setInScenario, setScenario } from "../edits.js";
import { fieldAt, write } from "../fields.js";
import { NOTHING, setUi } from "../state.js";
import { errand } from "../tasks.js";
import { msg } from "../language/text.js";
import { currentWork } from "../scenario/work.js";
import { withSettings } from "./settings.js";

action("set", (/** @type {{ path: string, value: unknown }} */ { path, value }) =>
  attempt(() => write(/** @type {any} */ (path.split(".")), value ?? undefined)),
);

action("go-to-field", (/** @type {string} */ path) => {
  setUi({ selection: NOTHING });
  // After the panel has been drawn, since a hidden input cannot take the focus.
  setTimeout(() => {
    const { element, input } = /** @type {any} */ (fieldAt(path));
    const fold = element.closest("details");
    if (fold) fold.open = true;
    element.scrollIntoView({ block: "center" });
    input.focus();
  });
});

action("aim", (/** @type {number} */ suppress) => {
  const target = { ...settings.usualTarget, ...currentWork().scenario.target, suppress };
  attempt(() => setInScenario(["target"], target));
});

action("leave-out", (/** @type {string[]} */ ids) => {
  attempt(() => setInPatches(ids, "protected", false));
  act("fit");
});

action("keep-sites", (/** @type {string[]} */ sites) =>
  setScenario({
    ...withSettings(currentWork().scenario, { sites: undefined }),
    release_sites: sites,
  }),
);

action("widen-buffer", async (/** @type {number} */ rings) => {
  const { scenario } = currentWork();
  const result = await errand("widen-buffer", { rings });
  if (!result || currentWork().scenario !== scenario) return;
  const { patches, links, release_sites } = result.data.scenario;
  attempt(() =>
    setScenario({ ...scenario, patches, links, ...(release_sites && { release_sites }) }),
  );
  // After the new cells have been drawn.
  setTimeout(() => act("fit"));
});

action("use-multiple", (/** @type {number} */ multiple) => {
  const { scenario } = currentWork();
  const use_own_rates = scenario.programme?.own_rates ? false : undefined;
  const next = withSettings(scenario, { multiple: Number(multiple.toPrecision(3)), use_own_rates });
  setScenario(next);
});

onPlotClick("trade-off", (/** @type {{ customdata?: number }} */ { customdata }) =>
  customdata
    ? act("use-multiple", customdata)
    : notify(msg("That is more than the factory makes.")),
);
