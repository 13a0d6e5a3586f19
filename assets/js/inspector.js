// Shows the settings that belong to the selection.

import { action, byId } from "./dom.js";
import { fieldAt } from "./fields.js";
import { counted, readable } from "./numbers.js";
import { lookUp, watch } from "./state.js";

watch(
  (work, ui) => [ui.selection.patches.length > 0, ui.selection.links.length > 0],
  () => document.querySelector(".inspector").scrollTo(0, 0),
);

watch(
  (work, ui) => [ui.selection, ui.result],
  (work, { selection: { patches, links }, result }) => {
    const shown = patches.length ? "patches" : links.length ? "links" : "species";
    for (const name of ["species", "patches", "links"])
      byId(`inspect-${name}`).classList.toggle("shown", name === shown);
    byId("inspect-patches").classList.toggle("many", patches.length > 1);
    byId("patches-title").textContent =
      patches.length === 1 ? `Patch ${patches[0]}` : counted(patches.length, "patch", "patches");
    byId("links-title").textContent =
      links.length === 1
        ? `Link from ${JSON.parse(links[0]).join(" to ")}`
        : counted(links.length, "link");
    const total = (values) =>
      readable(patches.reduce((sum, id) => sum + (lookUp(values, id) ?? 0), 0));
    byId("patch-facts").textContent = [
      result?.readings.wild && `${total(result.readings.wild)} wild insects, untreated.`,
      result?.plan.status === "optimal" &&
        `The plan releases ${total(result.plan.releases)} a day here.`,
    ]
      .filter(Boolean)
      .join(" ");
  },
);

// After the selection has been drawn, since a hidden input cannot take the focus.
action("rename", () =>
  setTimeout(() => {
    const { input } = fieldAt("patches.id");
    input.focus();
    input.select();
  }),
);
