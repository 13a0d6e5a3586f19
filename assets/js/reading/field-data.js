// "Where do I get these numbers?": shows the estimates from a study, and applies those that are accepted.

import { action, awaited, button, chooseFiles, el, notify, settings } from "../dom.js";
import { setScenario } from "../edits.js";
import { hasBadField } from "../fields.js";
import { encoded } from "../files.js";
import { withValues } from "../insect/values.js";
import { showPlot } from "../results/lazy-plots.js";
import { Questions } from "./questions.js";
import { columnTable, keepingFocus, problem, sheetChoice, warning } from "./parts.js";
import { setUi } from "../state.js";
import { ask, progressBar } from "../tasks.js";
import { msg } from "../language/text.js";
import { withOrigin } from "../values/origins.js";
import { currentUi, currentWork, element, watchWork } from "../scenario/work.js";

/** @typedef {{ key: string, text: string, values: object, ranges: object }} Estimate */

const dialog = /** @type {HTMLDialogElement} */ (element("field-data"));
const accept = /** @type {HTMLButtonElement} */ (dialog.querySelector(".dialog-foot .primary"));
const status = element("field-data-status");

/** @type {import("./parts.js").Given | null} */
let file = null;
const questions = new Questions(read, () => file ?? {});
/** @type {Estimate[]} */
let estimates = [];
/** @type {Set<string>} */
const unticked = new Set();
/** @type {AbortController | null} */
let controller = null;

/** @param {Estimate} estimate */
function cannotServe({ key }) {
  const { patches } = currentWork().scenario;
  return (
    key === "flight_distance" &&
    !patches.every((/** @type {object} */ patch) => "x" in patch || "lon" in patch)
  );
}

const ticked = () => estimates.filter((one) => !unticked.has(one.key) && !cannotServe(one));

/** @param {Estimate} estimate */
function offer(estimate) {
  const disabled = cannotServe(estimate);
  const box = el("input", { type: "checkbox", checked: ticked().includes(estimate), disabled });
  box.addEventListener("change", () => {
    unticked[box.checked ? "delete" : "add"](estimate.key);
    accept.disabled = !ticked().length;
  });
  const remark = disabled
    ? msg("It can make links only once every patch has a position.")
    : estimate.key === "flight_distance" &&
      currentWork().scenario.links.length > 0 &&
      msg("It links all patches; the links that you drew keep their own rates.");
  return el("label", {}, box, el("strong", {}, estimate.text), remark && el("small", {}, remark));
}

/** @param {string[]} lines */
function facts(lines) {
  const items = lines.map((line) => el("li", {}, line));
  return items.length ? el("ul", { className: "facts" }, items) : "";
}

/** @param {Record<string, any>} answer */
function show({ data, figures }) {
  const { question, columns, keys, notes, warnings = [], topics = {}, sheets } = data;
  const hasChoices = question && Object.keys(question.choices).length > 0;
  if (["crs", "coordinates"].includes(question?.option)) setUi({ askStudySystem: true });
  if (question?.option === "release_point") setUi({ askReleasePoint: true });
  const message = data.problem ?? (!hasChoices && question?.message);
  const table = columns.length > 0 && columnTable(msg("Column"), columns, keys, file ?? {}, read);
  const open =
    question?.option === "columns" ||
    Boolean(dialog.querySelector("#catches-reading details[open]"));
  element("catches-reading").replaceChildren(
    ...questions.boxes(question, topics),
    message ? problem(message) : "",
    ...warnings.map(warning),
    facts(data.read ?? []),
    file
      ? el(
          "details",
          { className: "group", open },
          el("summary", {}, msg("How the columns are taken")),
          file && sheets && sheetChoice(msg("Sheet or layer"), sheets, file, read),
          table,
          questions.others(topics),
        )
      : "",
  );
  estimates = data.estimates;
  element("estimates").replaceChildren(
    ...(estimates.length ? [el("h3", {}, msg("Estimates")), ...estimates.map(offer)] : []),
    facts(notes),
  );
  for (const [id, figure] of Object.entries(figures)) showPlot(id, figure);
  accept.disabled = !ticked().length;
}

const NOTHING = {
  data: { columns: [], notes: [], estimates: [] },
  figures: { "fit-days": null, "fit-rings": null },
};

async function read() {
  controller?.abort("superseded");
  const mine = (controller = new AbortController());
  const figures = currentUi().study ?? {};
  status.replaceChildren();
  element("catches-file").replaceChildren(
    ...(file ? [el("strong", {}, file.name), button(msg("Remove"), () => take(null))] : []),
  );
  dialog.removeAttribute("aria-busy");
  if (!file && !Object.keys(figures).length) return show(NOTHING);
  const progress = progressBar(mine, (/** @type {Node} */ bar) => status.replaceChildren(bar));
  const answers = { ...questions.answers };
  dialog.setAttribute("aria-busy", "true");
  try {
    const answer = await ask("estimate", { file, figures, answers }, mine.signal, progress.update);
    mine.signal.throwIfAborted();
    status.replaceChildren();
    keepingFocus(dialog, () => show(answer));
  } catch (error) {
    if (mine.signal.reason === "superseded") return;
    show(NOTHING);
    status.replaceChildren(
      mine.signal.aborted ? "" : problem(/** @type {Error} */ (error).message),
      button(msg("Read again"), read),
    );
  } finally {
    progress.stop();
    if (controller === mine) dialog.removeAttribute("aria-busy");
  }
}

/** @param {import("./parts.js").Given | null} chosen */
function take(chosen) {
  file = chosen;
  questions.forget();
  read();
}

export const catchesInHand = () => ({ file, answers: questions.answers });

/** @param {ReturnType<typeof catchesInHand>} kept */
export function takeUpCatches(kept) {
  file = kept.file;
  questions.answers = kept.answers;
}

action("field-data", () => {
  dialog.showModal();
  read();
});

action("choose-catches", async () => {
  const chosen = await encoded(await chooseFiles({ multiple: true }));
  if (chosen?.length) take(chosen[0]);
});

action("accept-estimates", async () => {
  // A value that was typed just now has only set off its reading.
  await awaited(() => !dialog.hasAttribute("aria-busy"));
  const accepted = ticked();
  if (hasBadField(dialog) || !accepted.length || !dialog.open) return;
  const values = Object.assign({}, ...accepted.map((one) => one.values));
  const measured = withValues(currentWork().scenario, values, settings.insects);
  const next = withOrigin(measured, Object.keys(values), "yours", settings.alternatives);
  if (currentUi().estimatedRanges) {
    const ranges = Object.assign({}, next.programme?.ranges, ...accepted.map((one) => one.ranges));
    next.programme = { ...next.programme, ranges };
  }
  try {
    notify(msg("The estimates are in the scenario. Undo takes them back."));
    setScenario(next);
    dialog.close();
  } catch (error) {
    element("notices").replaceChildren();
    status.replaceChildren(problem(/** @type {Error} */ (error).message));
  }
});

watchWork((work, ui) => [JSON.stringify(ui.study)], read);
