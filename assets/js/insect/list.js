// The list of insects in a dialog that makes a new scenario. The choice waits with its other values.

import { el, settings } from "../dom.js";
import { likeness, withPreset } from "./values.js";
import { setUi } from "../state.js";
import { msg } from "../language/text.js";
import { withGuess } from "../values/guesses.js";
import { currentUi, element } from "../scenario/work.js";

/** @type {import("./values.js").Known} */
const known = settings.insects;

export class InsectList {
  #owner;
  #own = el("option", { value: "", disabled: true }, msg("Your own insect"));
  #list;

  /**
   * @param {string} holder The id of the element that it fills.
   * @param {"importing" | "continuous"} owner The key of the dialog's values.
   */
  constructor(holder, owner) {
    const presets = Object.entries(known.presets);
    const options = presets.map(([value, { name }]) => el("option", { value }, name));
    const id = `${holder}-list`;
    this.#owner = owner;
    this.#list = el("select", { id }, this.#own, options);
    this.#list.addEventListener("change", () => this.choose(this.#list.value));
    const label = el("label", { htmlFor: id }, msg("Which insect?"));
    element(holder).append(el("div", { className: "answer" }, label, this.#list));
  }

  /** A guessed flight distance follows the insect. @param {string} insect A preset's key. */
  choose(insect) {
    const values = { ...currentUi()[this.#owner], insect };
    const flight = known.presets[insect].values.flight_distance?.[0];
    // Files may bring their own links, so only cells are given a distance unasked.
    const follows =
      values.flight_distance === undefined
        ? flight && this.#owner === "continuous"
        : values.flight_distance === values.guessed?.flight_distance;
    const guess = flight ?? settings.guesses.flight_distance;
    setUi({ [this.#owner]: follows ? withGuess(values, "flight_distance", guess) : values });
  }

  /** With the insect that was chosen, if any. @param {Record<string, any>} scenario */
  applied(scenario) {
    const preset = known.presets[currentUi()[this.#owner]?.insect];
    return preset ? withPreset(scenario, preset, known) : scenario;
  }

  /**
   * @param {Record<string, any>} scenario
   * @param {boolean} [fixed] Whether a file settles the insect.
   */
  show(scenario, fixed = false) {
    const { key, whole } = likeness(scenario, known);
    this.#own.hidden = whole;
    this.#list.value = whole ? key : "";
    this.#list.disabled = fixed;
  }
}
