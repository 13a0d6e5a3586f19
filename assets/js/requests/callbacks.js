// Asks for a result by its Dash callback. components/tasks/callbacks.py is the other end.

import { exchange } from "./failures.js";

/**
 * @typedef {{ later?: true, result?: unknown, error?: string }} Answer
 * @typedef {object} Call
 * @property {unknown} before The answer that stood in the Store when it was made.
 * @property {AbortSignal} signal
 * @property {(answer: Answer) => void} resolve
 * @property {(why: unknown) => void} reject
 */

/** @type {Map<string, Call>} By task. */
const waiting = new Map();
/** @type {Map<string, Promise<unknown>>} */
const latest = new Map();

/** @param {string} name */
const answerTo = (name) => window.dash_component_api.getLayout(`${name}-answer`).props.data;

/** @param {object} scenario What every callback from now on is about. */
export const storeScenario = (scenario) =>
  window.dash_clientside.set_props("scenario", { data: scenario });

/**
 * The callback's answer. Calls of one task take turns, so the next answer is always this call's.
 * One that is aborted or fails rejects with a Lost, and leaves no answer.
 * @param {string} name
 * @param {object} request
 * @param {AbortSignal} signal
 * @returns {Promise<Answer>}
 */
export function callBack(name, request, signal) {
  const call = () =>
    new Promise((resolve, reject) => {
      signal.throwIfAborted();
      waiting.set(name, { before: answerTo(name), signal, resolve, reject });
      window.dash_clientside.set_props(`${name}-ask`, { data: request });
    }).finally(() => waiting.delete(name));
  const answer = (latest.get(name) ?? Promise.resolve()).then(call, call);
  latest.set(name, answer);
  return answer;
}

// A clientside callback would hand over the same answer, but a whole round of Dash's later.
window.dash_stores[0].subscribe(() => {
  for (const [name, { before, resolve }] of waiting)
    if (answerTo(name) !== before) resolve(answerTo(name));
});

// Dash tells no script that a callback failed, and waits for ever on a reply that is cut short. So
// its requests pass through here. The asker learns of a failure, and Dash is told "no update".
const plainFetch = window.fetch;
window.fetch = async (url, options) => {
  if (!String(url).includes("_dash-update-component")) return plainFetch(url, options);
  const call = waiting.get(JSON.parse(String(options?.body)).outputs.id.replace(/-answer$/, ""));
  const type = "application/json";
  try {
    const send = () => plainFetch(url, { ...options, signal: call?.signal });
    const body = await exchange(send, type, (response) => response.text());
    return new Response(body, { headers: { "Content-Type": type } });
  } catch (error) {
    call?.reject(error);
    return new Response(null, { status: 204 });
  }
};
