// The handout's preview. It shows what the page has solved, and follows it while it is open.

import { areas, solvedSoFar, whenSolved } from "../areas.js";
import { act, action, button, el } from "../dom.js";
import { scenarioToSend } from "../files.js";
import { startProgramme } from "../programme/job.js";
import { inProgramme } from "../programme/settings.js";
import { problem } from "../reading/parts.js";
import { state } from "../state.js";
import { ask } from "../tasks.js";
import { msg } from "../language/text.js";
import { askTheTraps } from "../track/tab.js";
import { currentWork, element, watchWork } from "../scenario/work.js";
import { illustrated, savePage } from "./pages.js";

const LATE = ["outlook", "doubts", "track"];

const dialog = /** @type {HTMLDialogElement} */ (element("handout-preview"));
const [status, sheet] = [element("handout-status"), element("handout-sheet")];
const switched = element("handout-switch");

/** @type {{ name: string, page: Document } | null} */
let shown = null;
/** @type {AbortController | null} */
let controller = null;
/** @type {Promise<void>} */
let finished = Promise.resolve();

/** @param {string} text */
const say = (text) => status.replaceChildren(text && el("p", { className: "note" }, text));

/** @param {AbortSignal} signal */
async function draw(signal) {
  const solved = solvedSoFar(["plan", "programme", "outlook", "doubts", "track"]);
  if (!solved.programme) throw new Error(msg("There is no programme to hand out."));
  const { data } = await ask("handout", { solved }, signal);
  const page = await illustrated(data);
  signal.throwIfAborted();
  shown = { name: data.name, page };
  sheet.replaceChildren(document.importNode(page.getElementsByTagName("article")[0], true));
  sheet.classList.remove("stale");
}

/** First with the programme, and again once its gloomy cases are in. */
async function refresh() {
  controller?.abort();
  if (!dialog.open) return;
  const { signal } = (controller = new AbortController());
  sheet.classList.add("stale");
  dialog.setAttribute("aria-busy", "true");
  say(msg("Working out the programme…"));
  try {
    // A large network waits to be asked, and this is such a request.
    await whenSolved(["plan"]);
    if (!areas.programme.asked && areas.programme.isOnOffer()) areas.programme.start();
    await whenSolved(["programme"]);
    signal.throwIfAborted();
    await askTheTraps();
    const late = LATE.some((name) => areas[name].isWorking());
    await draw(signal);
    say(late ? msg("The gloomy cases are still being worked out, and will be added.") : "");
    await whenSolved(LATE);
    signal.throwIfAborted();
    if (late) await draw(signal);
    say("");
  } catch (error) {
    if (signal.aborted) return;
    shown = null;
    sheet.replaceChildren();
    status.replaceChildren(problem(/** @type {Error} */ (error).message));
  }
  dialog.removeAttribute("aria-busy");
}

// After the areas have seen the same change.
const refreshSoon = () => (finished = new Promise((done) => setTimeout(done)).then(refresh));

/** It is said in the dialog, which would cover a notice on the page. */
function switchToProgramme() {
  startProgramme();
  const { multiple = 1 } = currentWork().scenario.programme;
  const text = msg(
    "A handout is for a field programme, so the page now plans one. Its safety factor is {multiple}: that many times the fewest males that work.",
    { multiple },
  );
  const undo = () => {
    dialog.close();
    // A price may have been typed since.
    while (inProgramme(currentWork().scenario) && state.past.length) act("undo");
  };
  switched.replaceChildren(el("span", {}, text), button(msg("Undo"), undo));
}

action("handout", () => {
  if (!scenarioToSend()) return;
  switched.replaceChildren();
  if (!inProgramme(currentWork().scenario)) switchToProgramme();
  dialog.showModal();
  refreshSoon();
});

/** A sheet that leaves the room must be whole. */
async function whole() {
  for (let awaited; awaited !== finished;) await (awaited = finished);
  return dialog.open ? shown : null;
}

action("print-handout", async () => (await whole()) && print());
action("save-handout", async () => {
  const ready = await whole();
  if (ready) savePage(ready.name, ready.page);
});

dialog.addEventListener("close", () => {
  controller?.abort();
  sheet.replaceChildren();
});
watchWork(
  (work) => [work.scenario],
  () => dialog.open && refreshSoon(),
);
