// Asks for a result by its Dash callback. components/tasks/callbacks.py is the other end.

import { exchange } from "./failures.js";

/**
 * @typedef {{ ticket: number, later?: true, result?: unknown, error?: string }} Answer
 * @typedef {{ name: string, signal: AbortSignal, resolve: (answer: Answer) => void, reject: (why: unknown) => void }} Call
 */

/** @type {Map<number, Call>} */
const waiting = new Map();
/** @type {Map<string, Promise<unknown>>} */
const latest = new Map();
let tickets = 0;

/** @param {object} scenario What every callback from now on is about. */
export const storeScenario = (scenario) =>
  window.dash_clientside.set_props("scenario", { data: scenario });

/**
 * The callback's answer. Rejects with a Lost, or with the signal's reason.
 * @param {string} name
 * @param {object} request
 * @param {AbortSignal} signal
 * @returns {Promise<Answer>}
 */
export function callBack(name, request, signal) {
  // Dash drops a callback's answer once it is called again, so calls of one name take turns.
  const call = async () => {
    signal.throwIfAborted();
    const ticket = (tickets += 1);
    try {
      return await new Promise((resolve, reject) => {
        waiting.set(ticket, { name, signal, resolve, reject });
        signal.addEventListener("abort", () => reject(signal.reason), { once: true });
        window.dash_clientside.set_props(`${name}-ask`, { data: { ...request, ticket } });
      });
    } finally {
      waiting.delete(ticket);
    }
  };
  const answer = (latest.get(name) ?? Promise.resolve()).then(call, call);
  latest.set(name, answer);
  return answer;
}

// A clientside callback would hand over the same answer, but a whole round of Dash's later.
window.dash_stores[0].subscribe(() => {
  for (const [ticket, { name, resolve }] of waiting) {
    const answer = window.dash_component_api.getLayout(`${name}-answer`).props.data;
    if (answer?.ticket === ticket) resolve(answer);
  }
});

// Dash tells no script that a callback failed, and waits for ever on a reply that is cut short. So
// its requests pass through here. The asker learns of a failure, and Dash is told "no update".
const plainFetch = window.fetch;
window.fetch = async (url, options) => {
  if (!String(url).includes("_dash-update-component")) return plainFetch(url, options);
  const call = waiting.get(JSON.parse(String(options?.body)).inputs[0].value.ticket);
  const type = "application/json";
  try {
    if (call) {
      const send = () => plainFetch(url, { ...options, signal: call.signal });
      const body = await exchange(send, type, (response) => response.text());
      return new Response(body, { headers: { "Content-Type": type } });
    }
  } catch (error) {
    call?.reject(error);
  }
  return new Response(null, { status: 204 });
};
