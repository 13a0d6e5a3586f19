// What the scenario keeps of counts and releases: its summary and downloads.

import { action } from "../dom.js";
import { fileName } from "../files.js";
import { errand } from "../tasks.js";
import { currentWork, element, watchWork } from "../scenario/work.js";
import { summary } from "./records.js";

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
