// Reads one table for a dialog, and shows its questions, notes and columns.
// components/panels/reading.py is the other end.

import { awaited, button, el } from "../dom.js";
import { Questions } from "./questions.js";
import { columnTable, keepingFocus, problem, sheetChoice, warning } from "./parts.js";
import { ask, progressBar } from "../tasks.js";
import { msg } from "../language/text.js";
import { element } from "../scenario/work.js";

/** @typedef {Record<string, any>} Json */

/** @param {string[]} lines */
function facts(lines) {
  const items = lines.map((line) => el("li", {}, line));
  return items.length ? el("ul", { className: "facts" }, items) : "";
}

export class TableReader {
  /** @type {(import("./parts.js").Given & { content?: string, typed?: boolean }) | null} */
  file = null;
  questions = new Questions(
    () => this.read(),
    () => this.file ?? {},
  );
  /** @type {AbortController | null} */
  #controller = null;
  #timer = 0;

  /**
   * @param {string} name Of the dialog, whose parts NAME-status and NAME-reading are filled.
   * @param {string} task
   * @param {() => Json} request What the task needs besides the file and the answers.
   * @param {(answer: Json | null) => void} show Gets null where there is no answer.
   */
  constructor(name, task, request, show) {
    this.dialog = element(name);
    this.status = element(`${name}-status`);
    this.reading = element(`${name}-reading`);
    this.task = task;
    this.request = request;
    this.show = show;
  }

  /** @param {number} wait In milliseconds, for typing to pause. */
  read(wait = 0) {
    this.#controller?.abort("superseded");
    clearTimeout(this.#timer);
    this.status.replaceChildren();
    this.dialog.setAttribute("aria-busy", "true");
    if (this.file) this.#timer = window.setTimeout(() => this.#ask(), wait);
    else this.#end(null);
  }

  /** Resolves once what is shown is of the present file and answers. */
  settled() {
    return awaited(() => !this.dialog.hasAttribute("aria-busy"));
  }

  async #ask() {
    const mine = (this.#controller = new AbortController());
    const bar = progressBar(mine, (/** @type {Node} */ node) => this.status.replaceChildren(node));
    const request = { file: this.file, answers: this.questions.answers, ...this.request() };
    try {
      const answer = await ask(this.task, request, mine.signal, bar.update);
      mine.signal.throwIfAborted();
      this.status.replaceChildren();
      this.#end(answer);
    } catch (error) {
      if (mine.signal.reason === "superseded") return;
      this.#end(null);
      this.status.replaceChildren(
        mine.signal.aborted ? "" : problem(/** @type {Error} */ (error).message),
        button(msg("Read again"), () => this.read()),
      );
    } finally {
      bar.stop();
    }
  }

  /** @param {Json | null} answer */
  #end(answer) {
    keepingFocus(this.dialog, () => {
      this.reading.replaceChildren(...(answer ? this.#account(answer.data) : []));
      this.show(answer);
    });
    this.dialog.removeAttribute("aria-busy");
  }

  /** @param {Json} data */
  #account({
    question,
    problem: fault,
    warnings,
    read,
    topics,
    sheets,
    columns,
    keys,
    offered = [],
  }) {
    const [file, again] = [this.file ?? {}, () => this.read()];
    const hasChoices = question && Object.keys(question.choices).length > 0;
    const message = fault ?? (!hasChoices && !question?.names && question?.message);
    const boxes = this.questions.boxes(question, topics);
    const unused = columns.some(
      (/** @type {Json} */ { key, adds_to, samples }) =>
        !key && !adds_to && /^\d+$/.test(samples[0]),
    );
    const open = question?.option === "columns" || unused || !!this.reading.querySelector("[open]");
    // An answer that a warning asks for stands beside it.
    const others = (/** @type {boolean} */ beside) =>
      this.questions.others(
        Object.fromEntries(
          Object.entries(topics).filter(([option]) => offered.includes(option) === beside),
        ),
      );
    const how = el(
      "details",
      { className: "group", open },
      el("summary", {}, msg("Other ways to read the table")),
      sheets && sheetChoice(msg("Sheet or layer"), sheets, file, again),
      columns.length > 0 && columnTable(msg("Column"), columns, keys, file, again),
      others(false),
    );
    return [
      ...boxes,
      message ? problem(message) : "",
      ...warnings.map(warning),
      ...(this.file?.typed ? [] : others(true)),
      facts(read),
      this.file?.typed ? "" : how,
    ];
  }
}
