// The legend, for the page and for images.

import { byId, el, settings } from "../dom.js";
import { brief, readable } from "../numbers.js";
import { watch } from "../state.js";
import { colouring } from "./look.js";

const MEANINGS = {
  wild: "wild insects, untreated",
  releases: "insects released a day",
  ratio: "sterile insects for each untreated wild one",
  worth: "insects saved elsewhere by one more here",
};

/** Each entry is a symbol's name, or none, and its words. */
export function legendEntries(ui) {
  const scale = colouring(ui);
  const lit = ui.preview
    ? "Chosen site"
    : ui.result?.plan.blocking.length
      ? "Blocks elimination"
      : ui.limiting && "Hardest to control";
  const range =
    scale &&
    (brief(scale.low) === brief(scale.high)
      ? brief(scale.low)
      : `${brief(scale.low)} to ${brief(scale.high)}`);
  const [drawn, total] = ui.thinned ? ui.thinned.split(" ").map(Number) : [];
  return [
    ...(scale
      ? [["ramp", scale.empty ? "No values without a plan" : `${range} ${MEANINGS[ui.colour]}`]]
      : [
          [
            "release",
            `${ui.preview ? "This set" : ui.tab === "own" ? "My plan" : "Cheapest plan"}, insects a day`,
          ],
          ["plain", "No release"],
        ]),
    ["forbidden", "Forbidden"],
    ["trapped", "Trapped"],
    lit && ["lit", lit],
    drawn !== undefined && [
      null,
      `Only the ${readable(drawn)} strongest of ${readable(total)} links are drawn; the plan uses them all.`,
    ],
  ].filter(Boolean);
}

for (const [name, colour] of Object.entries(settings.colours))
  byId("page").style.setProperty(`--${name}`, colour);
byId("page").style.setProperty("--ramp", `linear-gradient(to right, ${settings.ramp})`);

watch(
  (work, ui) => [ui.colour, ui.result, ui.limiting, ui.preview, ui.thinned, ui.tab],
  (work, ui) => {
    const entry = ([symbol, text]) =>
      el("span", {}, symbol && el("i", { className: `symbol ${symbol}` }), text);
    byId("legend").replaceChildren(...legendEntries(ui).map(entry));
  },
);
