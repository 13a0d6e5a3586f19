// Asks where the places of a table belong that are no patches of the scenario.

import { el } from "../dom.js";
import { choice } from "../reading/parts.js";
import { msg } from "../language/text.js";
import { CONTROL } from "./records.js";

// So many are asked at a time.
const MOST = 100;

export class Places {
  /** @type {Map<string, string | undefined>} A patch, the control, or "" to leave it out. */
  #answers = new Map();

  answers() {
    return Object.fromEntries([...this.#answers].filter(([, answer]) => answer !== undefined));
  }

  /**
   * @param {{ message: string, names?: string[] } | undefined} question
   * @param {string[]} ids
   * @param {boolean} ofTraps Traps may stand in untreated land.
   * @param {() => void} readAgain
   */
  box(question, ids, ofTraps, readAgain) {
    const open = question?.names ?? [];
    for (const [name, answer] of this.#answers)
      if (answer === undefined && !open.includes(name)) this.#answers.delete(name);
    for (const name of open.slice(0, MOST)) this.#answers.set(name, undefined);
    if (!this.#answers.size) return "";
    // The sign keeps the patches in their own order, and apart from "no answer".
    const choices = {
      "": "–",
      ...(ofTraps && { [`=${CONTROL}`]: msg("Untreated land (control)") }),
      "=": msg("Leave it out"),
      ...Object.fromEntries(ids.map((id) => [`=${id}`, msg("Patch {name}", { name: id })])),
    };
    const lines = [...this.#answers].map(([name, answer]) => {
      const label = msg("Where {name} belongs", { name });
      const list = choice(label, choices, answer === undefined ? "" : `=${answer}`, (value) => {
        this.#answers.set(name, value ? value.slice(1) : undefined);
        if (!value || ![...this.#answers.values()].includes(undefined)) readAgain();
      });
      return el("div", { className: "answer" }, el("span", {}, name), list);
    });
    const told = open.length ? question?.message : msg("Where these places belong");
    return el(
      "fieldset",
      { className: open.length ? "asking" : "" },
      el("legend", {}, told),
      lines,
    );
  }
}
