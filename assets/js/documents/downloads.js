// The report, the tables and the images of the Export menu.

import { solvedSoFar, whenSolved } from "../areas.js";
import { networkImage } from "../canvas/image.js";
import { action, fromBase64, notify, saveBlob } from "../dom.js";
import { fileName, scenarioToSend } from "../files.js";
import { errand } from "../tasks.js";
import { msg } from "../language/text.js";
import { currentWork, element } from "../scenario/work.js";
import { illustrated, savePage } from "./pages.js";

/** @type {(name: string, url: string) => void} */
const saveImage = (name, url) => saveBlob(fileName(name, "png"), fromBase64(url.split(",")[1]));

action("save-plot", async (/** @type {string} */ id) => {
  const plot = element(id).querySelector(".js-plotly-plot");
  const size = { width: 800, height: 450, scale: 2 };
  saveImage(id, await window.Plotly.toImage(plot, { format: "png", ...size }));
});

action("save-network", async () => scenarioToSend() && saveImage("network", await networkImage()));

/** @type {Record<string, string[] | undefined>} The areas whose results each table is made from. */
const MADE_FROM = {
  plan: ["plan", "programme"],
  calendar: ["plan", "programme"],
  course: ["plan", "programme"],
  durations: ["plan", "duration"],
  links: [],
};

/**
 * Waits for what the page is still solving, and hands that to the task.
 * @type {(task: string, request: object, names?: string[]) => Promise<any>}
 */
async function made(task, request, names) {
  if (!scenarioToSend()) return null;
  const word = window.setTimeout(() => notify(msg("Waiting for the results on the page…")), 600);
  await whenSolved(names);
  clearTimeout(word);
  const { duration } = currentWork().view;
  return errand(task, { ...request, duration, solved: solvedSoFar(names) });
}

action("export", (/** @type {{ what: string }} */ choice) =>
  made("export", choice, MADE_FROM[choice.what]),
);

/** @type {(task: string, names?: string[]) => Promise<void>} */
async function saveDocument(task, names) {
  const { scenario } = currentWork();
  const result = await made(task, {}, names);
  if (result && currentWork().scenario === scenario)
    savePage(result.data.name, await illustrated(result.data));
  else if (result)
    notify(msg("The scenario changed while this was being made. Ask for it again."), {
      error: true,
    });
}

action("report", () => saveDocument("report"));
action("progress-report", () =>
  saveDocument("progress-report", ["plan", "programme", "track", "replan"]),
);
