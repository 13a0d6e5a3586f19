// The dialog in which counts, or the releases made, are typed, pasted or opened.
// What was entered stays until it is added, or other work is opened.

import { solvedSoFar, whenSolved } from "../areas.js";
import { action, all, chooseFiles, el, notify, settings } from "../dom.js";
import { setScenario } from "../edits.js";
import { encoded, fileName, scenarioToSend } from "../files.js";
import { inProgramme, started, withSettings } from "../programme/settings.js";
import { choice, problem } from "../reading/parts.js";
import { setUi } from "../state.js";
import { TableReader } from "../reading/table.js";
import { errand } from "../tasks.js";
import { msg, signs, written } from "../language/text.js";
import { currentWork, element, watchWork } from "../scenario/work.js";
import { Grid, textFile } from "./grid.js";
import { Places } from "./places.js";
import { CONTROL, withTable } from "./records.js";

/**
 * @typedef {Record<string, any>} Json
 * @typedef {"catches" | "releases"} Name
 * @typedef {import("../reading/parts.js").Given} Given
 * @typedef {{ way: string, grid?: Grid, text: string, file?: Given }} Draft
 */

const TYPING_MS = 700;
const TITLES = { catches: msg("Add counts"), releases: msg("Releases made") };
const HOLDS = { catches: msg("Counts"), releases: msg("Releases made") };

const dialog = /** @type {HTMLDialogElement} */ (element("counts"));
const pasted = /** @type {HTMLTextAreaElement} */ (element("counts-pasted"));
const start = el("input", { type: "date" });

/** @type {() => Draft} */
const blank = () => ({ way: "typed", text: "" });
let drafts = { catches: blank(), releases: blank() };
/** @type {Name} */
let table = "catches";
let places = new Places();
/** @type {Json | null} */
let found = null;

const ids = () => currentWork().scenario.patches.map((/** @type {Json} */ { id }) => id);
const about = () => ({ table, records: { [table]: currentWork().scenario.records?.[table] } });
const reader = new TableReader(
  "counts",
  "counts",
  () => ({ ...about(), places: places.answers(), ...withItsStart() }),
  show,
);

/** Numbered weeks may count from the programme's start, which may be given only here. */
function withItsStart() {
  const { scenario } = currentWork();
  if (scenario.programme?.start || start.value < "1900") return {};
  return { scenario: { ...dated(scenario), records: undefined, backdrop: undefined } };
}

start.addEventListener("change", () => reader.read(TYPING_MS));

/** @param {{ header: string[], rows: unknown[][] }} sample */
function firstRows({ header, rows }) {
  const text = (/** @type {unknown} */ cell) =>
    typeof cell === "number" ? written(cell.toLocaleString("en")) : cell;
  /** @type {(tag: string, cells: unknown[]) => Node} */
  const line = (tag, cells) => el("tr", {}, ...cells.map((cell) => el(tag, {}, text(cell))));
  const body = el("tbody", {}, ...rows.map((row) => line("td", row)));
  return el("table", {}, el("thead", {}, line("th", header)), body);
}

/** @param {Json | null} answer */
function show(answer) {
  found = answer?.data.merged ? answer.data : null;
  const again = () => reader.read();
  if (answer) reader.reading.prepend(places.box(answer.data.question, table === "catches", again));
  const rows = found && !reader.file?.typed ? firstRows(found.sample) : "";
  element("counts-preview").replaceChildren(
    ...(found ? [el("p", {}, el("strong", {}, found.extent)), rows] : []),
  );
  element("counts-tally").textContent = found?.tally ?? "";
  if (found && table === "releases") start.value ||= found.first;
}

/** Reads what the chosen way holds now. */
function read(wait = 0) {
  const { way, grid, text, file } = drafts[table];
  const copied = text.trim() ? textFile(msg("Pasted table"), text) : null;
  if (way === "typed") reader.file = grid?.file() ?? null;
  else if (way === "file") reader.file = file ?? null;
  else reader.file = copied && { ...reader.file, ...copied };
  reader.read(wait);
}

/** The releases to confirm are the programme's. @param {Json} how */
async function blankRound(how) {
  const request = { ...about(), ...how };
  if (table === "catches") return errand("blank-counts", request);
  await whenSolved(["plan", "programme"]);
  const { records } = currentWork().scenario;
  return errand("blank-counts", { ...request, records, solved: solvedSoFar(["programme"]) });
}

async function showGrid() {
  const [draft, name] = [drafts[table], table];
  element("counts-typed").replaceChildren(draft.grid?.element ?? "");
  if (draft.grid?.file()) return;
  element("counts-typed").replaceChildren();
  const round = await blankRound({});
  const patches = name === "catches" ? [CONTROL, ...ids()] : ids();
  draft.grid = round
    ? new Grid(round.data, patches, name === "releases", () => read(TYPING_MS))
    : undefined;
  const failed = problem(element("notices").textContent ?? "");
  if (drafts[table] !== draft) return;
  element("counts-typed").replaceChildren(draft.grid?.element ?? failed);
  if (draft.way === "typed" && dialog.open) read();
}

/** @param {string} way */
function choose(way) {
  const { file, text } = Object.assign(drafts[table], { way });
  Object.assign(dialog.dataset, { way, table });
  element("counts-title").textContent = TITLES[table];
  for (const one of all("#counts-ways button"))
    one.setAttribute("aria-pressed", String(JSON.parse(one.dataset.value) === way));
  pasted.value = text;
  const turn = (/** @type {string} */ other) => {
    drafts[table] = { ...drafts[table], way: "typed", file: undefined };
    open(/** @type {Name} */ (other), { ...file, columns: {}, sheet: null });
  };
  const name = file?.name ?? "";
  element("counts-file").replaceChildren(
    el("strong", {}, name),
    choice(msg("What {name} holds", { name }), HOLDS, table, turn),
  );
  places = new Places();
  reader.file = null;
  reader.questions.forget();
  reader.read();
  if (way === "typed") {
    const decimal = signs.decimal === "," ? "comma" : "point";
    reader.questions.answers = { header: "yes", gaps: "unchecked", last_row: "keep", decimal };
    showGrid();
  }
  read();
}

/** @type {(name: Name, file?: Given) => void} */
function open(name, file) {
  if (!scenarioToSend()) return;
  table = name;
  const asked = msg("On which date was the first release, or will it be?");
  element("counts-start").replaceChildren(
    ...(currentWork().scenario.programme?.start
      ? []
      : [el("label", { className: "offer warning" }, asked, start)]),
  );
  if (!dialog.open) dialog.showModal();
  if (file) drafts[table].file = file;
  choose(file ? "file" : drafts[table].way);
}

action("add-counts", open);
action("counts-file", (/** @type {{ table?: Name, file: Given }} */ given) =>
  open(given.table ?? table, given.file),
);

action("counts-from", async (/** @type {string} */ way) => {
  if (way !== "file") {
    choose(way);
    return way === "pasted" ? pasted.focus() : undefined;
  }
  if (drafts[table].file && drafts[table].way !== way) return choose(way);
  const chosen = await encoded(await chooseFiles({}));
  return chosen?.length ? open(table, chosen[0]) : undefined;
});

pasted.addEventListener("input", () => {
  drafts[table].text = pasted.value;
  read(TYPING_MS);
});

dialog.addEventListener("paste", (event) => {
  const text = event.clipboardData?.getData("text") ?? "";
  if (event.defaultPrevented || event.target === pasted || !/\S\r?\n\S/.test(text)) return;
  event.preventDefault();
  drafts[table].text = text;
  choose("pasted");
});

action("blank-sheet", (/** @type {string} */ kind) =>
  blankRound({ as: kind, name: fileName(`${table}-blank`, kind) }),
);

action("keep-counts", async () => {
  await reader.settled();
  if (!dialog.open) return;
  try {
    if (!reader.file) throw new Error(msg("There is nothing to add yet."));
    if (!found) {
      dialog.querySelector(".asking, .error")?.scrollIntoView({ block: "center" });
      throw new Error(msg("Settle what is marked above first."));
    }
    setScenario(withTable(dated(currentWork().scenario), table, JSON.parse(found.merged)));
  } catch (error) {
    element("counts-tally").replaceChildren(problem(/** @type {Error} */ (error).message));
    return;
  }
  notify(found.tally);
  const { way, grid, text } = drafts[table];
  drafts[table] = {
    way: "typed",
    grid: way === "typed" ? undefined : grid,
    text: way === "pasted" ? "" : text,
  };
  dialog.close();
  // After the step to a field programme, which opens Plan.
  setTimeout(() => setUi({ tab: "track" }));
});

/** As a field programme with a start date. @param {Json} scenario */
function dated(scenario) {
  if (scenario.programme?.start) return scenario;
  if (!start.value || start.value < "1900") {
    start.focus();
    throw new Error(msg("Give the date of the first release."));
  }
  const stepped = inProgramme(scenario) ? scenario : { ...scenario, programme: {} };
  return withSettings(started(scenario, stepped, settings.starting), { start: start.value });
}

dialog.addEventListener("close", () => {
  reader.file = null;
  reader.read();
});

watchWork(
  (work) => [work.id],
  () => {
    drafts = { catches: blank(), releases: blank() };
    start.value = "";
  },
);

// Undo works while the dialog is open, and the preview must be of what is stored now.
watchWork(
  ({ scenario }) => [scenario.records, scenario.patches],
  () => dialog.open && reader.read(),
);
