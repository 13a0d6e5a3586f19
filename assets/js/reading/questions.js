// The questions that reading a file can raise, and the user's answers, asked for or not.

import { el } from "../dom.js";
import { choice } from "./parts.js";
import { msg } from "../language/text.js";

/**
 * @typedef {{ message: string, option: string, role: string | null, choices: Record<string, string>, names?: string[] | null }} Question
 * @typedef {Record<string, { label: string, choices: Record<string, string> }>} Topics
 */

const MOST_TICKS = 200;

/** @param {Question} question */
const isOfSheet = ({ option }) => option === "sheet" || option === "layer";

export class Questions {
  /** @type {Record<string, any>} */
  answers = {};
  /** @type {Question[]} The latest first. */
  #asked = [];
  #readAgain;
  #fileFor;

  /**
   * @param {() => void} readAgain
   * @param {(role: string | null) => import("./parts.js").Given} fileFor
   */
  constructor(readAgain, fileFor) {
    this.#readAgain = readAgain;
    this.#fileFor = fileFor;
  }

  forget() {
    [this.answers, this.#asked] = [{}, []];
  }

  /**
   * The boxes for the question that is open, if it has choices, and for those before it.
   * @param {Question | undefined} open
   * @param {Topics} topics
   */
  boxes(open, topics) {
    const asking = open && Object.keys(open.choices).length > 0 ? [open] : [];
    // A sheet, once chosen, has its own list beside the file's name.
    const before = this.#asked.filter(
      (one) => one.option !== open?.option && (this.answers[one.option] || isOfSheet(one)),
    );
    this.#asked = [...asking, ...before.filter((one, i) => !isOfSheet(one) || (!i && !open))];
    // All but the last that was answered shrink to a line, so that what is needed stays in view.
    return this.#asked.map((one, i) =>
      i <= asking.length || !topics[one.option]
        ? this.#box(one, one === open)
        : this.#line(one.option, topics),
    );
  }

  /**
   * A list for each question that was not asked.
   * @param {Topics} topics
   */
  others(topics) {
    return Object.keys(topics)
      .filter((option) => !this.#asked.some((one) => one.option === option))
      .map((option) => this.#line(option, topics));
  }

  /**
   * @param {Question} question
   * @param {boolean} open
   */
  #box(question, open) {
    const { option, role, message, choices } = question;
    const file = this.#fileFor(role);
    const given = isOfSheet(question) ? file.sheet : this.answers[option];
    /** @param {string} value */
    const answer = (value) => {
      if (isOfSheet(question)) Object.assign(file, { sheet: value, columns: {} });
      else this.answers[option] = value;
      this.#readAgain();
    };
    const radios = Object.entries(choices).map(([value, text]) => {
      const props = { type: "radio", name: option, checked: value === given };
      const key = `${option} ${value}`;
      const radio = el("input", { ...props, "data-key": key, onchange: () => answer(value) });
      return el("label", {}, radio, text);
    });
    const ticks = option === "unclear" ? this.#agreeing(question.names ?? []) : [];
    const legend = el("legend", {}, message);
    return el("fieldset", { className: open ? "asking" : "" }, legend, ticks, radios);
  }

  /** A tick for each of the owners' own answers that means yes. @param {string[]} texts */
  #agreeing(texts) {
    return texts.slice(0, MOST_TICKS).map((text) => {
      const checked = this.answers.agreeing?.[text] === true;
      const onchange = () => {
        this.answers.agreeing = { ...this.answers.agreeing, [text]: tick.checked };
        this.#readAgain();
      };
      const tick = el("input", { type: "checkbox", checked, "data-key": `agree ${text}`, onchange });
      return el("label", {}, tick, msg("“{text}” means yes", { text }));
    });
  }

  /**
   * @param {string} option
   * @param {Topics} topics
   */
  #line(option, topics) {
    if (!topics[option]) return "";
    const { label, choices } = topics[option];
    const all = { "": msg("As the file shows"), ...choices };
    const list = choice(label, all, this.answers[option] ?? "", (value) => {
      this.answers[option] = value;
      this.#readAgain();
    });
    return el("div", { className: "answer" }, el("span", {}, label), list);
  }
}
