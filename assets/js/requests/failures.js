// What to make of a request that failed: whether another try could succeed, and what to tell the user.

import { msg } from "../language/text.js";

// A worker that dies mid-answer is replaced within a moment, and any other can answer meanwhile.
const RETRY_MS = [150, 700, 2000];
// A connection that lasts this long has reached something, and work on it has been lost.
const LONG_MS = 1500;

/** A request that brought no answer of the server's own. */
export class Lost extends Error {
  /**
   * @param {object} how
   * @param {number} [how.status] The HTTP status, if that was the fault.
   * @param {boolean} [how.foreign] Whether the reply was not SIT Planner's.
   * @param {number} [how.ms] How long the request lasted.
   */
  constructor({ status = 0, foreign = false, ms = 0 }) {
    super("No answer");
    this.status = status;
    this.foreign = foreign;
    this.ms = ms;
  }
}

/**
 * Why it is no use to try again, or "" if it may be.
 * @param {Lost} lost
 */
function lastingCause({ status, foreign }) {
  if (status === 413) return msg("This is too large for the server to take.");
  if ([401, 403, 407].includes(status))
    return msg(
      "The server, or a proxy before it, refuses access (error {status}). Reload the page to sign in again, or ask whoever hosts it.",
      { status },
    );
  if ([408, 504, 524].includes(status))
    return msg(
      "A proxy gave up waiting for the server (error {status}). Ask whoever hosts it for a longer time limit.",
      { status },
    );
  if (status && ![429, 502, 503].includes(status))
    return msg("The server turned this request down (error {status}). Reload the page.", {
      status,
    });
  return foreign
    ? msg("Something other than SIT Planner answered, such as a login page. Reload the page.")
    : "";
}

/**
 * What to do after these failures of one request: wait and try again, or give up with a message.
 * @param {Lost[]} failures The latest is last.
 * @returns {{ wait: number } | { message: string }}
 */
export function verdict(failures) {
  const latest = failures[failures.length - 1];
  const lasting = lastingCause(latest);
  if (lasting) return { message: lasting };
  // One cut may be a worker's death. A second one is a limit, which every try would meet.
  if (failures.filter(({ ms }) => ms >= LONG_MS).length > 1)
    return {
      message: msg(
        "The connection was cut twice, after about {seconds} s. A proxy may limit how long a request can last: ask for less work, or tell whoever hosts this.",
        { seconds: Math.round(latest.ms / 1000) },
      ),
    };
  if (failures.length <= RETRY_MS.length) return { wait: RETRY_MS[failures.length - 1] };
  return {
    message:
      latest.status === 429
        ? msg("The server, or a proxy before it, takes no more requests just now. Try again soon.")
        : msg("The server does not answer. Save still works: use it to keep your work."),
  };
}

/**
 * Runs one request, and throws any way in which it goes wrong as a Lost.
 * @template T
 * @param {() => Promise<Response>} send
 * @param {string} type The type of content that the server would answer in.
 * @param {(response: Response) => Promise<T>} read
 */
export async function exchange(send, type, read) {
  const start = performance.now();
  let how = {};
  try {
    const response = await send();
    if (!response.ok) how = { status: response.status };
    else if (!response.headers.get("Content-Type")?.startsWith(type)) how = { foreign: true };
    else return await read(response);
  } catch {
    // A refused connection and a cut one look the same from here, but for how long they took.
  }
  throw new Lost({ ...how, ms: performance.now() - start });
}
