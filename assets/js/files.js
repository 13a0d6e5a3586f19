// Opening, saving and sharing.

import { act, action, notify, readAsDataUrl, saveBlob, settings } from "./dom.js";
import { withSideFiles } from "./reading/side-files.js";
import { emptyScenario, open, state } from "./state.js";
import { errand } from "./tasks.js";
import { msg } from "./language/text.js";

export function fileName(what, suffix) {
  const stem = state.work.scenario.name
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "")
    .slice(0, 60);
  return `${stem || "scenario"}${what && `-${what}`}.${suffix}`;
}

/** The scenario without its map image and records, or null, with a word to the user, if it has no patch. */
export function scenarioToSend() {
  const { backdrop, records, ...scenario } = state.work.scenario;
  if (scenario.patches.length) return scenario;
  notify(msg("Add a patch first."), { error: true });
  return null;
}

/** Files as the server takes them, or null, with a word to the user, if one cannot be sent. */
export async function encoded(files) {
  try {
    const large = files.find((file) => file.size > settings.limits.fileBytes);
    if (large)
      throw new Error(
        msg("{name}: the file is larger than {size} MB.", {
          name: large.name,
          size: settings.limits.fileBytes / 2 ** 20,
        }),
      );
    const urls = await Promise.all(files.map(readAsDataUrl));
    return withSideFiles(
      files.map(({ name }, i) => ({ name, content: urls[i].split(",")[1] ?? "" })),
    );
  } catch (error) {
    notify(error.message, { error: true });
    return null;
  }
}

export async function openFiles(chosen) {
  const files = await encoded(chosen);
  if (!files?.length) return;
  // Zero bytes go, so that UTF-16 shows its words too.
  const text = files.length === 1 ? atob(files[0].content).replaceAll("\0", "") : "";
  const isLayer = /"type"\s*:\s*"(Feature|Topology)|"(coordinates|geometryType)"\s*:/.test(text);
  const isOtherKind = /^(PK|SQLite|\W{0,4}<)/.test(text);
  if (
    !isLayer &&
    !isOtherKind &&
    files.length === 1 &&
    (/\.json$/i.test(files[0].name) || text.includes('"sit-scenario"'))
  ) {
    const result = await errand("open", files[0]);
    if (result)
      open({ ...result.data, untouched: false }, msg("Opened {name}.", { name: files[0].name }));
  } else if (document.querySelector("#counts[open]")) {
    act("counts-file", { file: files[0] });
  } else if (document.querySelector("#season[open]")) {
    act("season-file", files[0]);
  } else {
    act("import-files", files);
  }
}

export async function openLink() {
  const fragment = location.hash.slice(1);
  if (!/^s\d+\./.test(fragment)) return;
  const result = await errand("open-link", { fragment });
  if (!result) return;
  open({ ...result.data, untouched: false }, msg("Opened the shared scenario."));
  // A reload must bring back the user's edits, and not the link again.
  history.replaceState(null, "", location.pathname + location.search);
}

action("new", () => {
  open({ scenario: emptyScenario() });
  act("tool", "add");
});
action("example", (name) => open({ scenario: settings.examples[name] }));

// Written here and not by the server, so that it works when the server does not.
action("save", () => {
  if (!scenarioToSend()) return;
  const text = (value) =>
    Array.isArray(value) && value.length
      ? `[\n    ${value.map((item) => JSON.stringify(item)).join(",\n    ")}\n  ]`
      : JSON.stringify(value);
  const entries = Object.entries(state.work.scenario).map(
    ([key, value]) => `  "${key}": ${text(value)}`,
  );
  saveBlob(fileName("", "json"), `{\n${entries.join(",\n")}\n}\n`);
});
