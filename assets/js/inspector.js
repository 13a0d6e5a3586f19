// Shows the settings that belong to the selection.

import { action, byId } from "./dom.js";
import { fieldAt } from "./fields.js";
import { readable } from "./numbers.js";
import { lookUp, watch } from "./state.js";
import { msg, plural } from "./language/text.js";

watch(
  (work, ui) => [ui.selection.patches.length > 0, ui.selection.links.length > 0],
  () => document.querySelector(".inspector").scrollTo(0, 0),
);

watch(
  (work, ui) => [ui.selection, ui.result, ui.carried],
  (work, { selection: { patches, links }, result, carried }) => {
    const shown = patches.length ? "patches" : links.length ? "links" : "species";
    for (const name of ["species", "patches", "links"])
      byId(`inspect-${name}`).classList.toggle("shown", name === shown);
    byId("inspect-patches").classList.toggle("many", patches.length > 1);
    byId("patches-title").textContent =
      patches.length === 1
        ? msg("Patch {name}", { name: patches[0] })
        : plural("{count} patch", "{count} patches", patches.length);
    byId("links-title").textContent =
      links.length === 1
        ? msg("Link from {from} to {to}", {
            from: JSON.parse(links[0])[0],
            to: JSON.parse(links[0])[1],
          })
        : plural("{count} link", "{count} links", links.length);
    const total = (values) =>
      readable(patches.reduce((sum, id) => sum + (lookUp(values, id) ?? 0), 0));
    byId("patch-facts").textContent = [
      result?.readings.wild &&
        msg("{total} wild males, untreated.", { total: total(result.readings.wild) }),
      carried?.programme.batch_total &&
        (carried.programme.phases
          ? msg("The programme releases {total} in all here.", { total: total(carried.onMap) })
          : msg("The programme releases {total} a week here.", { total: total(carried.onMap) })),
    ]
      .filter(Boolean)
      .join(" ");
  },
);

// After the selection has been drawn, since a hidden input cannot take the focus.
action("rename", () =>
  queueMicrotask(() => {
    const { input } = fieldAt("patches.id");
    input.focus();
    input.select();
  }),
);
