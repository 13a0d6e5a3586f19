// The legend, for the page and for images.

import { byId, el, settings } from "../dom.js";
import { hasMark } from "../edits.js";
import { brief } from "../numbers.js";
import { state, watch } from "../state.js";
import { colouring, programmeShown } from "./look.js";
import { CROWD } from "./style.js";
import { msg } from "../text.js";

const MEANINGS = {
  hectare: (range) => msg("{range} males a hectare and week", { range }),
  wild: (range) => msg("{range} wild males, untreated", { range }),
  releases: (range) => msg("{range} males a day in the least plan", { range }),
  ratio: (range) =>
    msg("{range} sterile males, on average, for each wild one at the start", { range }),
  removed: (range, ui) =>
    ui.result?.plan.reachable
      ? msg("{range}% can be removed at most", { range })
      : msg("{range}% removed on the target's day", { range }),
  worth: (range) => msg("{range} insects saved elsewhere by one more here", { range }),
};

function released(ui) {
  if (ui.preview) return msg("This trial, males a day");
  const programme = programmeShown(ui);
  if (!programme) return ui.pending ? msg("Males a release") : msg("Least daily plan, males a day");
  const { every, batch_total: total } = programme;
  return every === 1
    ? msg("Males a day: {total} in all", { total })
    : msg("Males every {every} days: {total} in all", { every, total });
}

/** Each entry is a symbol's name, or none, and its words. */
export function legendEntries(ui) {
  const scale = colouring(ui);
  const { target, patches, cell_size } = state.work.scenario;
  const lit = ui.preview
    ? msg("Chosen site")
    : ui.result?.plan.blocking.length
      ? target
        ? msg("Cannot meet the target")
        : msg("Blocks elimination")
      : ui.limiting && msg("Hardest to control");
  const range =
    scale &&
    (brief(scale.low) === brief(scale.high)
      ? brief(scale.low)
      : msg("{low} to {high}", { low: brief(scale.low), high: brief(scale.high) }));
  const [drawn, total] = ui.thinned ? ui.thinned.split(" ").map(Number) : [];
  return [
    ...(scale
      ? [
          [
            "ramp",
            scale.empty
              ? ui.colour === "hectare" && ui.carried
                ? msg("No patch has an area yet")
                : ui.colour === "removed" && !target
                  ? msg("No values without a target")
                  : msg("No values without a plan")
              : MEANINGS[ui.colour](range, ui),
          ],
        ]
      : [
          ["release", released(ui)],
          ["plain", msg("No release")],
        ]),
    ["forbidden", msg("Forbidden")],
    ["trapped", msg("Trapped")],
    target &&
      patches.some((patch) => !hasMark(patch, "protected")) && ["buffer", msg("Buffer zone")],
    ui.result?.exposed?.length > 0 && ["outside", msg("Open to the outside")],
    patches.length > CROWD && [null, msg("A larger mark is a larger release.")],
    ui.result?.leftOut.length > 0 && [null, msg("Pale patches are left out.")],
    lit && ["lit", lit],
    drawn !== undefined &&
      !cell_size && [
        null,
        msg("Only the {drawn} strongest of {total} links are drawn; the plan uses them all.", {
          drawn,
          total,
        }),
      ],
  ].filter(Boolean);
}

for (const [name, colour] of Object.entries(settings.colours))
  byId("page").style.setProperty(`--${name}`, colour);
byId("page").style.setProperty("--ramp", `linear-gradient(to right, ${settings.ramp})`);

watch(
  (work, ui) => [ui.colour, ui.result, ui.limiting, ui.preview, ui.thinned, ui.carried, ui.pending],
  (work, ui) => {
    const entry = ([symbol, text]) =>
      el("span", {}, symbol && el("i", { className: `symbol ${symbol}` }), text);
    byId("legend").replaceChildren(...legendEntries(ui).map(entry));
  },
);
