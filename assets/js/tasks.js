// Asks the server for work. components/jobs describes the exchange.

import { button, el, fromBase64, notify, saveBlob, settings } from "./dom.js";

// A worker that dies mid-answer is replaced within a moment, and any other can answer meanwhile.
const RETRY_MS = [150, 700, 2000];
const SHOW_PROGRESS_AFTER_MS = 500;

class Refusal extends Error {}

async function exchange(name, body, signal, onEvent) {
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(settings.tasks + name, { method: "POST", headers, body, signal });
  if (response.status === 413) throw new Refusal("This is too large for the server to take.");
  if (!response.ok) throw new Error(response.statusText);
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
  if (!last) throw new Error("cut short");
  if ("error" in last) throw new Refusal(last.error);
  return last.result;
}

/** The task's result. Throws an Error with a message for the user, or the signal's reason. */
export async function ask(name, request, signal, onEvent = () => {}) {
  const body = typeof request === "string" ? request : JSON.stringify(request);
  if (body.length > settings.limits.requestBytes) {
    throw new Error(
      `This is past the server's limit of ${settings.limits.requestBytes / 2 ** 20} MB a request.`,
    );
  }
  for (const wait of [...RETRY_MS, null]) {
    try {
      return await exchange(name, body, signal, onEvent);
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof Refusal) throw error;
      if (wait) await new Promise((resolve) => setTimeout(resolve, wait));
    }
  }
  throw new Error(
    "The server does not answer. Your work is safe in this browser, and Save still works.",
  );
}

/** A progress bar with a Cancel button, which `show` gets only if the work lasts. */
export function progressBar(controller, show) {
  const bar = el("progress", { max: 1, "aria-label": "Progress" });
  const text = el("span", {}, "Working…");
  const cancel = button("Cancel", () => controller.abort("cancelled"));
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
