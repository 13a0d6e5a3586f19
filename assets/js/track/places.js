// Asks where the places of a table belong that are no patches of the scenario.

import { button, el } from "../dom.js";
import { valueIn } from "../edits.js";
import { currentWork } from "../scenario/work.js";
import { choice } from "../reading/parts.js";
import { msg } from "../language/text.js";
import { CONTROL } from "./records.js";

// So many are asked at a time.
const MOST = 100;
// An answer that no patch's id can be, since ids are trimmed.
const ANYWHERE = " ";
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** @returns {{ id: string, isProtected: boolean }[]} */
const patches = () =>
  currentWork().scenario.patches.map((/** @type {any} */ patch) => ({
    id: patch.id,
    isProtected: valueIn(patch, "protected"),
  }));

export class Places {
  /** @type {Map<string, string | undefined>} A patch, the control, or "" to leave it out. */
  #answers = new Map();

  /** Traps that stand anywhere in the protected land are spread over it, from its middle on. */
  answers() {
    const land = patches().filter(({ isProtected }) => isProtected);
    let spread = 0;
    const next = () => land[Math.floor(((0.5 + GOLDEN * spread++) % 1) * land.length)]?.id;
    const given = [...this.#answers].filter(([, answer]) => answer !== undefined);
    return Object.fromEntries(given.map(([name, to]) => [name, to === ANYWHERE ? next() : to]));
  }

  /**
   * @param {{ message: string, names?: string[] } | undefined} question
   * @param {boolean} ofTraps Traps may stand in untreated land.
   * @param {() => void} readAgain
   */
  box(question, ofTraps, readAgain) {
    const open = question?.names ?? [];
    for (const [name, answer] of this.#answers)
      if (answer === undefined && !open.includes(name)) this.#answers.delete(name);
    for (const name of open.slice(0, MOST)) this.#answers.set(name, undefined);
    if (!this.#answers.size) return "";
    // The sign keeps the patches in their own order, and apart from "no answer".
    const choices = {
      "": "–",
      ...(ofTraps && {
        [`=${ANYWHERE}`]: msg("Treated land, wherever"),
        [`=${CONTROL}`]: msg("Untreated land (control)"),
      }),
      "=": msg("Leave it out"),
      ...Object.fromEntries(
        patches().map(({ id, isProtected }) => [
          `=${id}`,
          isProtected
            ? msg("Patch {name}", { name: id })
            : msg("Patch {name} (buffer)", { name: id }),
        ]),
      ),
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
    const unplaced = () => [...this.#answers].filter(([, answer]) => answer === undefined);
    const allTreated = () => {
      for (const [name] of unplaced()) this.#answers.set(name, ANYWHERE);
      readAgain();
    };
    return el(
      "fieldset",
      { className: open.length ? "asking" : "" },
      el("legend", {}, told),
      lines,
      ofTraps && open.length > 1 && button(msg("The others are in treated land"), allTreated),
    );
  }
}
