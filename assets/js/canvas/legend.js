// The legend, for the page and for images. It lists only what is drawn.

import { el, settings } from "../dom.js";
import { brief } from "../numbers.js";
import { inProgramme } from "../programme/settings.js";
import { msg } from "../language/text.js";
import { currentWork, element, watchWork } from "../scenario/work.js";
import { landOf } from "./land.js";
import { colouring, outcomeOf, patchLooks } from "./look.js";
import { CROWD } from "./style.js";

/**
 * @typedef {Record<string, any>} Json
 * @typedef {[symbol: string | null, words: string]} Entry
 */

/** @type {Record<string, (range: string, ui: Json) => string>} */
const MEANINGS = {
  hectare: (range) => msg("{range} males a hectare and week", { range }),
  wild: (range) => msg("{range} wild males, untreated", { range }),
  releases: (range) => msg("{range} males a day in the least plan", { range }),
  ratio: (range) =>
    msg("{range} sterile males, on average, for each wild one at the start", { range }),
  removed: (range, ui) =>
    outcomeOf(/** @type {any} */ (ui))?.reachable
      ? msg("{range}% can be removed at most", { range })
      : msg("{range}% removed on the target's day", { range }),
  worth: (range) => msg("{range} insects saved elsewhere by one more here", { range }),
  replay: (range) => msg("{range}% of the wild population is left", { range }),
};

/** @type {(low: number, high: number) => string} */
const span = (low, high) =>
  brief(low) === brief(high)
    ? brief(low)
    : msg("{low} to {high}", { low: brief(low), high: brief(high) });

/** @type {(scale: Json, ui: Json) => string} */
function meaning({ kind, low, high, empty }, ui) {
  const { scenario } = currentWork();
  if (!empty) return MEANINGS[kind](span(low, high), ui);
  if (kind === "hectare" && ui.carried) return msg("No patch has an area yet");
  if (kind === "removed" && !scenario.target) return msg("No values without a target");
  if (["hectare", "ratio"].includes(kind) && !inProgramme(scenario))
    return msg("No values without a field programme");
  return msg("No values without a plan");
}

/** @type {(looks: Json[], ui: Json) => Entry[]} */
function releases(looks, ui) {
  const { scenario } = currentWork();
  const counts = looks.map((look) => look.release).filter(Boolean);
  if (!counts.length) return [];
  const shaped = landOf(scenario).shapes.size > 0;
  const range = span(Math.min(...counts), Math.max(...counts));
  const symbol = shaped ? "greens" : "release";
  if (ui.preview) return [[symbol, msg("This trial, males a day")]];
  if (!inProgramme(scenario))
    return [[symbol, shaped ? msg("{range} males a day", { range }) : msg("Males a day")]];
  const { phases, total_to_goal, weekly_total } = ui.carried.programme;
  if (phases) {
    const total = total_to_goal;
    const inAll = shaped
      ? msg("{range} males over the programme: {total} in all", { range, total })
      : msg("Males over the programme: {total} in all", { total });
    return [[symbol, inAll]];
  }
  const total = Math.round(weekly_total);
  const words = shaped
    ? msg("{range} males a week: {total} in all", { range, total })
    : msg("Males a week: {total} in all", { total });
  return [[symbol, words]];
}

/** @type {(ui: Json) => Entry[]} */
export function legendEntries(ui) {
  const work = currentWork();
  const { target, cell_size } = work.scenario;
  /** @type {Json[]} */
  const looks = patchLooks(/** @type {any} */ (work), ui);
  const drawn = new Set(looks.flatMap((look) => look.classes.split(" ")));
  const [scale, shaped] = [colouring(/** @type {any} */ (ui)), drawn.has("shaped")];
  const inPhases = Boolean(ui.carried?.programme.phases) && !shaped;
  const blocked = target ? msg("Cannot meet the target") : msg("Blocks elimination");
  const lit = outcomeOf(/** @type {any} */ (ui))?.blocking.length
    ? blocked
    : msg("Hardest to control");
  const [shown, total] = ui.thinned ? ui.thinned.split(" ").map(Number) : [];
  const thinned = msg(
    "Only the {drawn} strongest of {total} links are drawn; the plan uses them all.",
    {
      drawn: shown,
      total,
    },
  );
  /** @type {[boolean, ...Entry][]} */
  const marks = [
    [!scale && drawn.has("plain") && drawn.has("release"), "plain", msg("No release")],
    [ui.frame !== undefined && inPhases && drawn.has("release"), "release", msg("Releasing now")],
    [drawn.has("forbidden"), "forbidden", msg("Forbidden")],
    [drawn.has("traps"), "trapped", msg("Trapped")],
    [drawn.has("buffer") && !shaped, "buffer", msg("Buffer zone")],
    [drawn.has("buffer") && shaped, "core", msg("Protected, inside its buffer")],
    [drawn.has("exposed"), "outside", msg("Open to the outside")],
    [drawn.has("lit"), "lit", ui.preview ? msg("Chosen site") : lit],
    [
      looks.length > CROWD && !shaped && drawn.has("release"),
      null,
      msg("A larger mark is a larger release."),
    ],
    [drawn.has("apart"), null, msg("Pale patches are left out.")],
    [shown !== undefined && !cell_size && !shaped, null, thinned],
  ];
  /** @type {Entry[]} */
  const values = scale ? [["ramp", meaning(scale, ui)]] : releases(looks, ui);
  return [...values, ...marks.filter(([on]) => on).map(([, ...entry]) => entry)];
}

const { style } = element("page");
for (const [name, colour] of Object.entries(settings.colours))
  style.setProperty(`--${name}`, String(colour));
style.setProperty("--ramp", `linear-gradient(to right, ${settings.ramp})`);
style.setProperty("--greens", `linear-gradient(to right, ${settings.releaseRamp})`);

watchWork(
  (work, ui) => [
    ...[work.scenario, ui.colour, ui.result, ui.limiting, ui.preview, ui.thinned, ui.carried],
    ui.frame === undefined,
    ui.carried?.replay?.phase?.[ui.frame],
  ],
  (work, ui) => {
    /** @param {Entry} entry */
    const drawn = ([symbol, text]) =>
      el("span", {}, symbol && el("i", { className: `symbol ${symbol}` }), text);
    element("legend").replaceChildren(...legendEntries(ui).map(drawn));
  },
);
