// The stored counts or releases, a date at a time, and the removal of those that are wrong.

import { act, action, button, el } from "../dom.js";
import { setScenario } from "../edits.js";
import { msg, plural, written } from "../language/text.js";
import { choice } from "../reading/parts.js";
import { currentWork, element, watchWork } from "../scenario/work.js";
import { span, withRowsKept } from "./records.js";

/** @typedef {Record<string, any>} Json */

const MOST_ROWS = 2000;

const dialog = /** @type {HTMLDialogElement} */ (element("stored"));
const labels = JSON.parse(element("stored-rows").dataset.labels ?? "");
let [name, chosen] = ["catches", ""];
/** The scenario just after a removal here, while that is the step that Undo takes back. */
let removal = { scenario: {}, count: 0 };

/** @param {(row: number) => boolean} goes */
function remove(goes) {
  const { scenario } = currentWork();
  const rows = [...scenario.records[name].date.keys()];
  setScenario(withRowsKept(scenario, name, (row) => !goes(row)));
  removal = { scenario: currentWork().scenario, count: rows.filter(goes).length };
  show();
  element("stored-removed").querySelector("button")?.focus();
}

/** @type {(table: Json, rows: number[]) => HTMLElement} */
function listed(table, rows) {
  const keys = Object.keys(table).filter(
    (key) => key !== "date" && labels[name][key] && rows.some((row) => `${table[key][row] ?? ""}`),
  );
  /** @type {(key: string, row: number) => string} */
  const text = (key, row) => {
    const value = (key === "patch" && table.place?.[row]) || table[key][row];
    return typeof value === "number" ? written(value.toLocaleString("en")) : (value ?? "");
  };
  const lines = rows.slice(0, MOST_ROWS).map((row) => {
    const label = msg("Remove {name}", { name: keys.map((key) => text(key, row)).join(" · ") });
    const cross = button("", () => remove((other) => other === row), {
      className: "icon icon-close bare",
      title: label,
      "aria-label": label,
    });
    return el(
      "tr",
      {},
      ...[...keys.map((key) => text(key, row)), cross].map((cell) => el("td", {}, cell)),
    );
  });
  const head = el("tr", {}, ...keys.map((key) => el("th", {}, labels[name][key])), el("td"));
  return el("table", {}, el("thead", {}, head), el("tbody", {}, lines));
}

/** @param {Json} table */
function ofTheChosenDate(table) {
  /** @type {Map<string, number[]>} */
  const byDate = new Map();
  for (const [row, date] of table.date.entries()) {
    if (!byDate.has(date)) byDate.set(date, []);
    byDate.get(date)?.push(row);
  }
  const dates = [...byDate.keys()].sort().reverse();
  const date = byDate.has(chosen) ? chosen : dates[0];
  const choices = dates.map((one) => {
    const rows = plural("{count} row", "{count} rows", byDate.get(one)?.length ?? 0);
    return [one, `${span([one])} · ${rows}`];
  });
  const list = choice(msg("Date"), Object.fromEntries(choices), date, (other) => {
    chosen = other;
    show();
    dialog.querySelector("select")?.focus();
  });
  const whole = button(msg("Remove this date"), () => remove((row) => table.date[row] === date));
  const all = button(msg("Remove all dates"), () => remove(() => true));
  return [el("div", { className: "row" }, list, whole, all), listed(table, byDate.get(date) ?? [])];
}

function show() {
  const { scenario } = currentWork();
  const table = scenario.records?.[name];
  element("stored-rows").replaceChildren(...(table ? ofTheChosenDate(table) : []));
  const said = plural("{count} row is removed.", "{count} rows are removed.", removal.count);
  const undo = button(msg("Undo"), () => act("undo"));
  element("stored-removed").replaceChildren(...(removal.scenario === scenario ? [said, undo] : []));
}

action("stored-rows", (/** @type {string} */ table) => {
  [name, chosen, removal] = [table, "", { scenario: {}, count: 0 }];
  element("stored-title").textContent = table === "catches" ? msg("Counts") : msg("Releases made");
  show();
  dialog.showModal();
});

watchWork(
  ({ scenario }) => [scenario.records],
  () => dialog.open && show(),
);
