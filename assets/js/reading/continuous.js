// The dialog "One continuous area": takes an outline, shows what cells it makes, and opens them.

import { drawOutline } from "../canvas/outlining.js";
import { action, awaited, chooseFiles, el, settings } from "../dom.js";
import { hasBadField } from "../fields.js";
import { encoded } from "../files.js";
import { InsectList } from "../insect/list.js";
import { likeness } from "../insect/values.js";
import { positionAt } from "../positions.js";
import { withTarget } from "../programme/settings.js";
import { problem } from "./parts.js";
import { open, setUi } from "../state.js";
import { ask } from "../tasks.js";
import { msg } from "../language/text.js";
import { withGuess } from "../values/guesses.js";
import { originOf } from "../values/origins.js";
import { currentUi, currentWork, element, watchWork } from "../scenario/work.js";

const dialog = /** @type {HTMLDialogElement} */ (element("continuous"));
const status = element("continuous-status");
const apply = /** @type {HTMLButtonElement} */ (dialog.querySelector(".primary"));
const insects = new InsectList("continuous-insect", "continuous");

/** @type {{ file?: { name: string }, corners?: object[] }} */
let outline = {};
/** @type {Record<string, any> | null} */
let opened = null;
/** @type {AbortController | null} */
let controller = null;

const sizes = () => currentUi().continuous ?? {};

async function preview() {
  controller?.abort("superseded");
  const mine = (controller = new AbortController());
  if (sizes().hectares) outline = {};
  const { file, corners } = outline;
  const scenario = insects.applied(currentWork().scenario);
  insects.show(scenario);
  element("outline-name").textContent = file?.name ?? (corners ? msg("As drawn") : "");
  [opened, apply.disabled] = [null, !(file || corners || sizes().hectares)];
  dialog.removeAttribute("aria-busy");
  if (apply.disabled || !dialog.open) return status.replaceChildren();
  const name = file?.name.replace(/\.\w+$/, "") ?? msg("One continuous area");
  const aimed = withTarget(scenario, scenario.target ?? settings.usualTarget, settings.starting);
  const base = { ...aimed, name, patches: [], links: [], backdrop: undefined, records: undefined };
  dialog.setAttribute("aria-busy", "true");
  try {
    const { data } = await ask("continuous", { ...outline, sizes: sizes(), base }, mine.signal);
    mine.signal.throwIfAborted();
    opened = data.opened;
    const lines = data.said.map((/** @type {string} */ line) => el("li", {}, line));
    status.replaceChildren(el("ul", { className: "facts" }, lines));
  } catch (error) {
    if (!mine.signal.aborted) status.replaceChildren(problem(/** @type {Error} */ (error).message));
  } finally {
    if (controller === mine) dialog.removeAttribute("aria-busy");
  }
}

/** @param {typeof outline} [chosen] */
function show(chosen) {
  if (chosen) {
    outline = chosen;
    setUi({ continuous: { ...sizes(), hectares: undefined } });
  }
  if (!dialog.open) dialog.showModal();
  preview();
}

action("continuous", (/** @type {{ file: { name: string }, insect?: string } | null} */ from) => {
  setUi({ continuous: { ...sizes(), insect: undefined } });
  const { scenario } = currentWork();
  const preset = settings.insects.presets[likeness(scenario, settings.insects).key ?? ""];
  const flight = scenario.flight_distance ?? preset?.values.flight_distance?.[0];
  if (originOf(scenario, "flight_distance", []) === "yours")
    setUi({ continuous: { ...sizes(), flight_distance: flight } });
  else if (flight) setUi({ continuous: withGuess(sizes(), "flight_distance", flight) });
  if (from?.insect) insects.choose(from.insect);
  show(from ? { file: from.file } : undefined);
});

action("draw-outline", async () => {
  dialog.close();
  const corners = await drawOutline();
  show(corners ? { corners: corners.map(positionAt) } : undefined);
});

action("choose-outline", async () => {
  const files = await encoded(await chooseFiles({ multiple: true }));
  if (files?.length) show({ file: files[0] });
});

action("apply-continuous", async () => {
  // A value that was typed just now has only set off its preview.
  await awaited(() => !dialog.hasAttribute("aria-busy"));
  if (hasBadField(dialog) || !opened || !dialog.open) return;
  // An outline that was drawn on a map lies where the map does.
  const { backdrop } = currentWork().scenario;
  const scenario = { ...opened.scenario, ...(outline.corners && backdrop && { backdrop }) };
  dialog.close();
  open({ ...opened, scenario, untouched: false });
});

watchWork((work, ui) => [JSON.stringify(ui.continuous)], preview);
