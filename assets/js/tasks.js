// Asks the server for work: by a callback if it may come at once, and otherwise as a job.

import { callBack, storeScenario } from "./requests/callbacks.js";
import { button, el, fromBase64, notify, saveBlob, settings } from "./dom.js";
import { exchange, Lost, verdict } from "./requests/failures.js";
import { state, watch } from "./state.js";
import { locale, msg } from "./language/text.js";

const SHOW_PROGRESS_AFTER_MS = 500;
// Room for what Dash puts around a request.
const ENVELOPE_BYTES = 1000;

let stored = {};

/** The scenario without its map image and its records, as the Store holds it. */
function storedScenario() {
  if (stored.from !== state.work.scenario) {
    const { backdrop, records, ...scenario } = state.work.scenario;
    stored = { from: state.work.scenario, scenario };
    storeScenario(scenario);
  }
  return stored.scenario;
}

watch((work) => [work.scenario], storedScenario);

async function lastLine(response, onEvent) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let [rest, last] = ["", null];
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop();
    for (const event of lines.filter(Boolean).map((line) => JSON.parse(line))) {
      if ("result" in event || "error" in event) last = event;
      else onEvent(event);
    }
  }
  if (!last) throw new Error();
  return last;
}

function asJob(name, body, signal, onEvent) {
  const headers = { "Content-Type": "application/json" };
  return exchange(
    () => fetch(settings.tasks + name, { method: "POST", headers, body, signal }),
    "application/x-ndjson",
    (response) => lastLine(response, onEvent),
  );
}

async function retried(request, signal) {
  for (const failures = []; ;) {
    try {
      return await request();
    } catch (error) {
      signal.throwIfAborted();
      if (!(error instanceof Lost)) throw error;
      failures.push(error);
      const { wait, message } = verdict(failures);
      if (message) throw new Error(message);
      await new Promise((resolve) => setTimeout(resolve, wait));
    }
  }
}

/** The task's result. Throws an Error with a message for the user, or the signal's reason. */
export async function ask(name, given, signal, onEvent = () => {}) {
  const { patches, ofScenario } = settings.atOnce[name];
  const request = { ...given, language: locale };
  const scenario = ofScenario ? storedScenario() : undefined;
  const body = new Blob([JSON.stringify({ scenario, ...request })]);
  if (body.size > settings.limits.requestBytes) {
    const size = settings.limits.requestBytes / 2 ** 20;
    throw new Error(msg("This is past the server's limit of {size} MB a request.", { size }));
  }
  const sent = (request.scenario ? 2 : 1) * body.size + ENVELOPE_BYTES;
  const small = sent < settings.limits.callbackBytes && (scenario?.patches.length ?? 1) <= patches;
  let last = small ? await retried(() => callBack(name, request, signal), signal) : { later: true };
  if (last.later) last = await retried(() => asJob(name, body, signal, onEvent), signal);
  if ("error" in last) throw new Error(last.error);
  return last.result;
}

/** A progress bar with a Cancel button, which `show` gets only if the work lasts. */
export function progressBar(controller, show) {
  const bar = el("progress", { max: 1, "aria-label": msg("Progress") });
  const text = el("span", {}, msg("Working…"));
  const cancel = button(msg("Cancel"), () => controller.abort("cancelled"));
  const timer = setTimeout(
    () => show(el("div", { className: "progress" }, bar, text, cancel)),
    SHOW_PROGRESS_AFTER_MS,
  );
  return {
    update({ progress, message }) {
      if (message === undefined) return;
      if (progress > 0) bar.value = progress;
      text.textContent = message;
    },
    stop: () => clearTimeout(timer),
  };
}

/** A one-off task, with its progress and any error in a notice. Null if it gave no result. */
export async function errand(name, request) {
  const controller = new AbortController();
  let notice = null;
  const progress = progressBar(controller, (bar) => {
    notice = el("div", { className: "notice" }, bar);
    document.getElementById("notices").replaceChildren(notice);
  });
  try {
    const result = await ask(name, request, controller.signal, progress.update);
    if (result.file) saveBlob(result.file.name, fromBase64(result.file.content));
    return result;
  } catch (error) {
    if (!controller.signal.aborted) notify(error.message, { error: true });
    return null;
  } finally {
    progress.stop();
    notice?.remove();
  }
}
