// One round of counts or releases, typed into a small grid. It is read as any other table is.

import { button, el } from "../dom.js";
import { msg } from "../language/text.js";

// Of a blank round. A longer one is better filled in as a sheet.
const MOST_ROWS = 200;
const OF_A_ROW = ["date", "patch", "trap", "days"];
// The headings are row 1, as in a spreadsheet.
const FIRST_ROW = 2;

/** A text as a file for the server. @type {(name: string, text: string) => { name: string, content: string }} */
export function textFile(name, text) {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  return { name, content: btoa(bytes.join("")) };
}

export class Grid {
  #body = el("tbody");
  #date;
  #labels;
  #keys;
  #changed;

  /**
   * @param {{ labels: Record<string, string>, header: string[], rows: any[][] }} round
   * @param {string[]} patches What a row's patch may be.
   * @param {boolean} ownDates Whether each row has a date of its own.
   * @param {() => void} changed
   */
  constructor({ labels, header, rows }, patches, ownDates, changed) {
    this.#labels = labels;
    this.#changed = changed;
    this.#keys = Object.keys(labels).filter((key) => ownDates || key !== "date");
    this.#date =
      !ownDates && el("input", { type: "date", value: rows[0][0] ?? "", oninput: changed });
    for (const row of rows.slice(0, MOST_ROWS))
      this.#addRow(Object.fromEntries(header.map((key, column) => [key, row[column]])));
    const names = [msg("Row"), ...this.#keys.map((key) => labels[key])];
    const head = el("thead", {}, el("tr", {}, ...names.map((name) => el("th", {}, name))));
    const options = patches.map((value) => el("option", { value }));
    const cut = msg("These are the first {count} rows. The blank sheet has all.", {
      count: MOST_ROWS,
    });
    this.element = el(
      "div",
      { className: "typed" },
      this.#date && el("label", { className: "row" }, labels.date, this.#date),
      el("div", { className: "scrolls" }, el("table", {}, head, this.#body)),
      el(
        "div",
        { className: "row links" },
        button(msg("Add a row"), () => this.#addRow()[0].focus()),
        rows.length > MOST_ROWS && el("span", { className: "note" }, cut),
      ),
      el("datalist", { id: "counts-patches" }, options),
    );
  }

  /** @returns {HTMLInputElement[][]} */
  #cells() {
    return [...this.#body.rows].map((row) => [...row.querySelectorAll("input")]);
  }

  /** @param {Record<string, any>} values */
  #addRow(values = {}) {
    const row = this.#body.rows.length;
    const above = this.#body.lastChild?.querySelector("[name=days]");
    const inputs = this.#keys.map((name, column) =>
      el("input", {
        type: name === "date" ? "date" : "text",
        name,
        value: values[name] ?? (name === "days" ? above.value : ""),
        autocomplete: "off",
        inputMode: ["patch", "trap"].includes(name) ? "text" : "decimal",
        "aria-label": msg("{name}, row {row}", { name: this.#labels[name], row: row + FIRST_ROW }),
        oninput: this.#changed,
        onkeydown: (/** @type {KeyboardEvent} */ event) => this.#move(event, row, column),
        onpaste: (/** @type {ClipboardEvent} */ event) => this.#paste(event, row, column),
      }),
    );
    inputs[this.#keys.indexOf("patch")].setAttribute("list", "counts-patches");
    const number = el("th", { scope: "row" }, row + FIRST_ROW);
    this.#body.append(el("tr", {}, number, ...inputs.map((input) => el("td", {}, input))));
    return inputs;
  }

  /** @param {KeyboardEvent} event @param {number} row @param {number} column */
  #move(event, row, column) {
    // The arrows belong to a date, and to the list of patches.
    /** @type {Record<string, number>} */
    const arrows = ["date", "patch"].includes(this.#keys[column])
      ? {}
      : { ArrowDown: 1, ArrowUp: -1 };
    const step = event.key === "Enter" ? (event.shiftKey ? -1 : 1) : arrows[event.key];
    if (!step) return;
    event.preventDefault();
    const next = this.#cells()[row + step]?.[column];
    next?.focus();
    next?.select();
  }

  /** A block of cells fills the grid from here. @param {ClipboardEvent} event @param {number} row @param {number} column */
  #paste(event, row, column) {
    const text = (event.clipboardData?.getData("text") ?? "").replace(/\r?\n$/, "");
    const lines = text.split(/\r?\n/).map((line) => line.split("\t"));
    const fits = lines.every((line) => column + line.length <= this.#keys.length);
    const headed = lines[0].every((cell) => !/^[\d\s.,]+$/.test(cell)) && /\p{L}/u.test(text);
    const whole = headed && lines.length > 1 && (lines[0].length > 1 || /[,;]/.test(lines[0][0]));
    // A table with its own headings goes on to the dialog.
    if (!/[\t\n]/.test(text) || whole || !fits || lines.length > MOST_ROWS) return;
    event.preventDefault();
    while (this.#body.rows.length < row + lines.length) this.#addRow();
    const cells = this.#cells();
    lines.forEach((line, down) =>
      line.forEach((cell, across) => (cells[row + down][column + across].value = cell.trim())),
    );
    this.#changed();
  }

  /** The rows that have a count, at their own numbers. Null while there is none. */
  file() {
    const isCount = (/** @type {HTMLInputElement} */ { name, value }) =>
      !OF_A_ROW.includes(name) && value.trim();
    const shared = this.#date ? [this.#date] : [];
    const rows = this.#cells().map((cells) =>
      cells.some(isCount) ? [...shared, ...cells].map(({ value }) => value.trim()) : [],
    );
    if (!rows.some((row) => row.length)) return null;
    const keys = Object.keys(this.#labels);
    const lines = [keys.map((key) => this.#labels[key]), ...rows].map((row) =>
      row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(";"),
    );
    const columns = Object.fromEntries(keys.map((key, column) => [column + 1, key]));
    return { ...textFile(msg("Typed table"), lines.join("\n")), columns, typed: true };
  }
}
