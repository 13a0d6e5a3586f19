// What the scenario keeps of counts and releases: its summary, downloads and clearing.

import { act, action, notify } from "../dom.js";
import { setScenario } from "../edits.js";
import { fileName } from "../files.js";
import { errand } from "../tasks.js";
import { msg } from "../language/text.js";
import { currentWork, element, watchWork } from "../scenario/work.js";
import { summary, withTable } from "./records.js";

watchWork(
  ({ scenario }) => [scenario.records],
  ({ scenario }) => {
    const records = scenario.records ?? {};
    element("counts-summary").textContent = summary(records);
    for (const name of ["catches", "releases"]) element(`stored-${name}`).hidden = !records[name];
    element("page").classList.toggle("has-records", Boolean(records.catches || records.releases));
  },
);

action("download-records", (/** @type {{ table: string, as: string }} */ wanted) => {
  const records = { [wanted.table]: currentWork().scenario.records[wanted.table] };
  errand("stored-counts", { ...wanted, records, name: fileName(wanted.table, wanted.as) });
});

action("clear-records", (/** @type {string} */ table) => {
  setScenario(withTable(currentWork().scenario, table));
  const told =
    table === "catches" ? msg("The counts are cleared.") : msg("The releases made are cleared.");
  notify(told, { offer: /** @type {any} */ ({ label: msg("Undo"), run: () => act("undo") }) });
});
