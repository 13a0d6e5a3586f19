// Offers a value to a user who does not know one, and marks it as a guess until they give their own.

import { action, all, el, settings } from "../dom.js";
import { attempt, setScenario } from "../edits.js";
import { likeness, withValues } from "../insect/values.js";
import { getIn, setUi } from "../state.js";
import { currentUi, currentWork, watchWork } from "../scenario/work.js";
import { originOf, withOrigin } from "./origins.js";

const { insects, alternatives } = settings;

/**
 * The chosen insect's own value, if its preset has one.
 * @param {string} key
 * @param {string} [chosen] The preset that a dialog has in place of the scenario's.
 */
function guessFor(key, chosen) {
  const preset = insects.presets[chosen ?? likeness(currentWork().scenario, insects).key ?? ""];
  return preset?.values[key]?.[0] ?? settings.guesses[key];
}

/**
 * A dialog's values, with one that is not the user's own.
 * @param {Record<string, any> | undefined} values
 * @param {string} key
 * @param {number | undefined} value
 */
export const withGuess = (values, key, value) => ({
  ...values,
  [key]: value,
  guessed: { ...values?.guessed, [key]: value },
});

action("guess", (/** @type {string} */ path) => {
  const [root, owner, key = owner] = path.split(".");
  const own = currentUi()[owner];
  if (root === "ui") return setUi({ [owner]: withGuess(own, key, guessFor(key, own?.insect)) });
  const next = withValues(currentWork().scenario, { [key]: guessFor(key) }, insects);
  return attempt(() => setScenario(withOrigin(next, [key], "guess", alternatives)));
});

action("origin", (/** @type {Record<string, "yours" | "guess">} */ origins) => {
  const [[key, origin]] = Object.entries(origins);
  setScenario(withOrigin(currentWork().scenario, [key], origin, alternatives));
});

/** @param {string} path */
function valueAt(path) {
  const [root, ...keys] = path.split(".");
  return getIn(root === "ui" ? currentUi() : currentWork().scenario, keys);
}

/**
 * A guessed population is marked in one field: the density if there is one, or else the capacity.
 * @param {Record<string, any>} scenario
 * @param {string} key
 */
function isGuessIn(scenario, key) {
  const [origin, { defaults }] = [originOf(scenario, key, alternatives), scenario];
  if (!(key in insects.example)) return origin === "guess";
  if (key !== ("density" in defaults ? "density" : "carrying_capacity")) return false;
  const examples = Object.entries(insects.example);
  return origin ? origin === "guess" : examples.some(([way, value]) => defaults[way] === value);
}

/** @param {string} path */
function isGuess(path) {
  const [root, ...keys] = path.split(".");
  const key = keys[keys.length - 1];
  if (root === "scenario") return isGuessIn(currentWork().scenario, key);
  const value = valueAt(path);
  return value !== undefined && value === currentUi()[keys[0]].guessed?.[key];
}

const tags = all("[data-field]").flatMap((field) => {
  const { path, key } = JSON.parse(field.dataset.field);
  if (!(key in settings.guesses || key === "carrying_capacity") || path.startsWith("patches"))
    return [];
  const tag = el("small", { className: "tag" }, insects.originWords.guess);
  field.querySelector("label").append(" ", tag);
  return [{ path, tag }];
});

const offers = all(".guess > button").map((button) => ({
  path: JSON.parse(button.dataset.value),
  row: button.parentElement,
}));

watchWork(
  (work, ui) => [work.scenario, ui.importing, ui.continuous, ui.asking],
  (work, ui) => {
    for (const { path, tag } of tags) tag.hidden = !isGuess(path);
    for (const { path, row } of offers) {
      // Other tables get a stand-in density unasked, and links that are listed need no distance.
      const needless = path.endsWith("density")
        ? !ui.asking?.askDensity
        : path.startsWith("scenario") && (work.scenario.links.length > 0 || work.scenario.kernel);
      row.hidden = valueAt(path) !== undefined || Boolean(needless);
    }
  },
);
