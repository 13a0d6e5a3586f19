// The import dialog: sends the files with the user's answers so far, and shows what comes back.

import { act, action, awaited, button, byId, chooseFiles, el, settings } from "./dom.js";
import { hasBadField } from "./fields.js";
import { encoded } from "./files.js";
import { InsectList } from "./insect/list.js";
import { Questions } from "./reading/questions.js";
import { choice, columnTable, keepingFocus, problem, sheetChoice, warning } from "./reading/parts.js";
import { withSideFiles } from "./reading/side-files.js";
import { emptyScenario, open, setUi, state, watch } from "./state.js";
import { ask, progressBar } from "./tasks.js";
import { msg } from "./language/text.js";
import { withGuess } from "./values/guesses.js";
import { originOf } from "./values/origins.js";

const ROLES = { patches: msg("Patches"), links: msg("Links"), matrix: msg("Movement matrix") };
const SHEETS = {
  patches: msg("Sheet or layer of the patches"),
  links: msg("Sheet of the links"),
  matrix: msg("Sheet of the matrix"),
};
// The questions that are answered in a field, which then comes into view.
const FIELDS = { link_rate: "askRate", kernel: "askKernel", density: "askDensity" };
const SPECIES = [
  "defaults",
  "model",
  "origins",
  ...Object.values(settings.parameters)
    .filter(({ scope, needs }) => scope === "species" && !needs.length)
    .map(({ key }) => key),
];

const dialog = byId("import");
const apply = dialog.querySelector("[data-action=apply-import]");
let files = [];
let opened = null;
let controller = null;

const speciesOf = (scenario) => Object.fromEntries(SPECIES.map((key) => [key, scenario[key]]));

/** The file with this role, or else the part of the patches' workbook that has it. */
function fileFor(role) {
  const own = files.find((file) => file.role === role);
  const main = files.find((file) => file.role === "patches");
  return own ?? (main ? ((main.parts ??= {})[role] ??= {}) : {});
}

const questions = new Questions(preview, fileFor);
const insects = new InsectList("import-insect", "importing");

function showFiles(sheets = {}) {
  const row = (file) => {
    const drop = () => {
      files = files.filter((other) => other !== file);
      questions.forget();
      preview();
    };
    const setRole = (role) => {
      Object.assign(file, { role, columns: {}, sheet: null });
      preview();
    };
    const sides = (file.beside ?? [])
      .map(({ name }) => name.slice(name.lastIndexOf(".")))
      .join(" ");
    return el(
      "div",
      { className: "row" },
      el("strong", {}, file.name),
      sides && el("small", {}, `+ ${sides}`),
      file.role && choice(msg("What {name} holds", { name: file.name }), ROLES, file.role, setRole),
      sheets[file.role]?.chosen && sheetChoice(SHEETS[file.role], sheets[file.role], file, preview),
      button(msg("Remove"), drop, { "aria-label": msg("Remove {name}", { name: file.name }) }),
    );
  };
  byId("import-files").replaceChildren(...files.map(row));
}

function show({
  roles,
  question,
  problem: fault,
  summary = [],
  notes,
  warnings,
  columns,
  sheets,
  keys,
  topics,
  opened: result,
  oneOutline,
  whole,
}) {
  if (whole && result) insects.show(result.scenario, true);
  files.forEach((file, i) => (file.role = roles[i]));
  showFiles(sheets);
  const field = FIELDS[question?.option];
  if (field) setUi({ asking: { ...state.ui.asking, [field]: true } });
  // Once typed in, this field stays where it is.
  if (!state.ui.importing?.crs)
    setUi({
      asking: { ...state.ui.asking, askSystem: ["crs", "coordinates"].includes(question?.option) },
    });
  const hasChoices = question && Object.keys(question.choices).length;
  const message = fault ?? (question && !hasChoices && question.message);
  byId("import-questions").replaceChildren(
    ...questions.boxes(question, topics),
    message ? problem(message) : "",
  );
  const asOneArea = () => {
    const [file] = files;
    const insect = state.ui.importing?.insect;
    dialog.close();
    act("continuous", { file, insect });
  };
  byId("import-warnings").replaceChildren(
    ...warnings.map(warning),
    oneOutline
      ? el(
          "p",
          { className: "offer warning" },
          msg("This is one outline. A neighbourhood or a plantation is better cut into cells."),
          button(msg("One continuous area…"), asOneArea, { className: "primary" }),
        )
      : "",
  );
  byId("import-preview").replaceChildren(
    el(
      "ul",
      { className: "facts" },
      summary.map((line) => el("li", { className: "strong" }, line)),
      notes.filter((line) => !warnings.includes(line)).map((line) => el("li", {}, line)),
    ),
  );
  byId("import-columns").replaceChildren(
    ...Object.entries(columns).map(([role, list]) =>
      columnTable(
        role === "links" ? msg("Column of the links") : msg("Column of the patches"),
        list,
        keys[role],
        fileFor(role),
        preview,
      ),
    ),
  );
  const sheetLine = ([role, own]) =>
    el(
      "div",
      { className: "answer" },
      el("span", {}, SHEETS[role]),
      sheetChoice(SHEETS[role], own, fileFor(role), preview),
    );
  byId("import-options").replaceChildren(
    ...Object.entries(sheets)
      .filter(([role]) => !roles.includes(role))
      .map(sheetLine),
    ...questions.others(topics),
  );
  if (message || hasChoices) byId("import-main").scrollTop = 0;
  opened = result;
  apply.disabled = !opened;
}

async function preview() {
  controller?.abort("superseded");
  apply.disabled = !(opened && files.length);
  opened = null;
  const status = byId("import-status");
  status.replaceChildren();
  const base = insects.applied(state.ui.keepSpecies ? state.work.scenario : emptyScenario());
  insects.show(base);
  if (!files.length) {
    showFiles();
    return ["questions", "warnings", "preview", "columns", "options"].forEach((part) =>
      byId(`import-${part}`).replaceChildren(),
    );
  }
  const mine = (controller = new AbortController());
  const progress = progressBar(mine, (bar) => status.replaceChildren(bar));
  dialog.setAttribute("aria-busy", true);
  const species = state.ui.keepSpecies || state.ui.importing?.insect ? speciesOf(base) : undefined;
  try {
    const { data } = await ask(
      "import",
      {
        files,
        options: { ...questions.answers, ...state.ui.importing, species },
        mayBeCounts: state.work.scenario.patches.length > 0,
      },
      mine.signal,
      progress.update,
    );
    mine.signal.throwIfAborted();
    status.replaceChildren();
    if (data.dated) {
      const [{ name, content }] = files;
      dialog.close();
      return act("counts-file", { table: data.dated, file: { name, content } });
    }
    keepingFocus(dialog, () => show(data));
  } catch (error) {
    if (mine.signal.reason === "superseded") return undefined;
    apply.disabled = true;
    showFiles();
    status.replaceChildren(
      mine.signal.aborted ? button(msg("Read again"), preview) : problem(error.message),
    );
  } finally {
    progress.stop();
    if (controller === mine) dialog.removeAttribute("aria-busy");
  }
  return undefined;
}

action("import-files", (added) => {
  if (!files.length)
    setUi({
      keepSpecies:
        JSON.stringify(speciesOf(state.work.scenario)) !==
        JSON.stringify(speciesOf(emptyScenario())),
    });
  const { flight_distance } = state.work.scenario;
  // Several files bring their own links.
  if (!files.length && added.length === 1 && flight_distance)
    setUi({
      importing:
        originOf(state.work.scenario, "flight_distance", []) === "yours"
          ? { flight_distance }
          : withGuess({}, "flight_distance", flight_distance),
    });
  files = withSideFiles([...files, ...added]);
  if (!dialog.open) dialog.showModal();
  preview();
});

action("add-import-files", async () => {
  const added = await encoded(await chooseFiles({ multiple: true }));
  if (added) act("import-files", added);
});

action("apply-import", async () => {
  // A value that was typed just now has only set off its preview.
  await awaited(() => !dialog.hasAttribute("aria-busy"));
  if (hasBadField(dialog) || !opened || !dialog.open) return;
  open({ ...opened, untouched: false }, msg("Imported."));
  dialog.close();
});

dialog.addEventListener("close", () => {
  [files, opened] = [[], null];
  questions.forget();
  dialog.querySelectorAll("details").forEach((fold) => (fold.open = false));
  setUi({ importing: undefined, asking: undefined });
  preview();
});

watch((work, ui) => [JSON.stringify(ui.importing ?? {}), ui.keepSpecies], preview);
