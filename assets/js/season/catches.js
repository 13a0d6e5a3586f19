// A draft of the season from a file of untreated catches.

import { action, button, chooseFiles, el } from "../dom.js";
import { encoded } from "../files.js";
import { showPlot } from "../results/lazy-plots.js";
import { warning } from "../reading/parts.js";
import { TableReader } from "../reading/table.js";
import { msg } from "../language/text.js";
import { element } from "../scenario/work.js";
import { draft } from "./dialog.js";

const reader = new TableReader("season", "season-fit", () => ({}), show);

/** @param {Record<string, any> | null} answer */
function show(answer) {
  const { season, headline, notes = [] } = answer?.data ?? {};
  const { file } = reader;
  element("season-file").replaceChildren(
    ...(file ? [el("strong", {}, file.name), button(msg("Remove"), () => take(null))] : []),
  );
  element("season-notes").replaceChildren(
    ...(season ? [el("p", {}, el("strong", {}, headline)), ...notes.map(warning)] : []),
  );
  showPlot("season-fit", answer?.figures["season-fit"] ?? null);
  if (season) draft(season);
  if (answer) element(season ? "season-bars" : "season-reading").scrollIntoView();
}

/** @param {import("../reading/parts.js").Given | null} file */
function take(file) {
  reader.file = file;
  reader.questions.forget();
  reader.read();
}

action("season-catches", async () => {
  const chosen = await encoded(await chooseFiles({}));
  if (chosen?.length) take(chosen[0]);
});
action("season-file", take);

reader.dialog.addEventListener("close", () => take(null));
