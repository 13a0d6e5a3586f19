// What the dialogs that read a table share: their messages, sheets and columns.

import { el } from "../dom.js";
import { msg } from "../language/text.js";

const POSITION = ["x", "y", "lon", "lat"];
const MOST_COLUMNS = 300;

/**
 * @typedef {{ name?: string, sheet?: string | null, columns?: Record<string, string> }} Given
 * @typedef {{ number: number, name: string, key: string | null, samples: string[], adds_to: string | null }} Column
 */

/** @param {string} text */
export const problem = (text) => el("p", { className: "offer error", role: "alert" }, text);

/** @param {string} text */
export const warning = (text) => el("p", { className: "offer warning" }, text);

/**
 * @param {string} label
 * @param {Record<string, string>} choices
 * @param {string} value
 * @param {(value: string) => void} onchange
 */
export function choice(label, choices, value, onchange) {
  const options = Object.entries(choices).map(([key, text]) =>
    el("option", { value: key, selected: key === value }, text),
  );
  const list = el("select", { "aria-label": label, "data-key": label }, options);
  list.addEventListener("change", () => onchange(list.value));
  return list;
}

/**
 * Fills the dialog anew, and gives the focus back to the control that had it.
 * @param {HTMLElement} dialog
 * @param {() => void} fill
 */
export function keepingFocus(dialog, fill) {
  const key = document.activeElement?.getAttribute("data-key");
  fill();
  /** @type {NodeListOf<HTMLElement>} */
  const controls = dialog.querySelectorAll("[data-key]");
  [...controls].find((control) => control.dataset.key === key)?.focus({ preventScroll: true });
}

/**
 * The list of a file's sheets or layers.
 * @param {string} label
 * @param {{ choices: Record<string, string>, chosen: string | null }} sheets
 * @param {Given} file Keeps what the user chooses.
 * @param {() => void} readAgain
 */
export function sheetChoice(label, { choices, chosen }, file, readAgain) {
  return choice(label, { ...(chosen ? {} : { "": "–" }), ...choices }, chosen ?? "", (sheet) => {
    Object.assign(file, { sheet, columns: {} });
    readAgain();
  });
}

/**
 * @param {string} title
 * @param {Column[]} columns
 * @param {Record<string, string>} keys What a column may be taken as.
 * @param {Given} file Keeps what the user chooses.
 * @param {() => void} readAgain
 */
export function columnTable(title, columns, keys, file, readAgain) {
  /** @type {(column: Column, key: string) => void} */
  const assign = (column, key) => {
    // What was guessed for the other columns becomes the user's word, so that it stays as shown.
    // But an x and a y may yet turn out to be degrees, a density to be of people, and a day to be
    // that of a month. What is made of several columns has to be found again.
    const open = ["density", "day", ...columns.map((other) => other.adds_to)];
    const ofPosition = [key, column.key].some((one) => POSITION.includes(one ?? ""));
    const stays = (/** @type {Column} */ other) =>
      other.key &&
      (POSITION.includes(other.key)
        ? ofPosition || !["x", "y"].includes(other.key)
        : !open.includes(other.key));
    const others = columns
      .filter((other) => stays(other) || file.columns?.[other.number])
      .map((other) => [other.number, other.key && other.key !== key ? other.key : "ignore"]);
    file.columns = { ...Object.fromEntries(others), [column.number]: key };
    readAgain();
  };
  const rows = columns.slice(0, MOST_COLUMNS).map((column) => {
    const name = column.name || msg("Column {number}", { number: column.number });
    /** @type {Record<string, string>} */
    const part = column.adds_to
      ? { "": msg("Part of {name}", { name: keys[column.adds_to] }) }
      : {};
    const taken = choice(
      msg("Take {name} as", { name }),
      { ...part, ignore: msg("Not used"), ...keys },
      column.key ?? (column.adds_to ? "" : "ignore"),
      (key) => assign(column, key),
    );
    return el(
      "tr",
      { className: column.key || column.adds_to ? "used" : "" },
      el("td", {}, name),
      el("td", { className: "note" }, column.samples.join(" · ")),
      el("td", {}, taken),
    );
  });
  const head = [title, msg("First values"), msg("Taken as")].map((text) => el("th", {}, text));
  return el("table", {}, el("thead", {}, el("tr", {}, head)), el("tbody", {}, rows));
}
