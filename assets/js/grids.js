// What the tables share. Dash makes each AG Grid; its columns and rows are set here, on its own API.

import { attempt } from "./edits.js";
import { readable } from "./numbers.js";
import { state, watch } from "./state.js";

/** Keeps a grid filled with `rows(work, ui)` while its tab is in view. Each row needs a `key`. */
export async function fillGrid(id, tab, select, columns, rows) {
  let api = null;
  let shown = "";
  const refresh = (work, ui) => {
    if (!api || ui.tab !== tab) return;
    const wanted = columns(work, ui);
    const names = wanted.map((column) => column.headerName).join();
    if (names !== shown) api.setGridOption("columnDefs", wanted);
    shown = names;
    api.setGridOption("rowData", rows(work, ui));
    api.refreshCells({ force: true });
  };
  watch((work, ui) => [ui.tab, ...select(work, ui)], refresh);
  while (!api) api = await window.dash_ag_grid.getApiAsync(id).catch(() => null);
  if (state.work) refresh(state.work, state.ui);
}

export const textColumn = (field, headerName, more) => ({ field, headerName, cellDataType: false, minWidth: 80, flex: 1, ...more });

export const figureColumn = (field, headerName, more) =>
  textColumn(field, headerName, { type: "rightAligned", valueFormatter: ({ value }) => readable(value), ...more });

/** Makes a column editable. `change` gets the row and what was typed, and throws to refuse it. */
export const editing = (change) => ({
  editable: true,
  valueSetter: ({ data, newValue, oldValue }) => {
    if (String(newValue ?? "") !== String(oldValue ?? "")) attempt(() => change(data, newValue ?? ""));
    return false;
  },
});

/** Puts a table's name and row before a refusal, since a cell has no room for one. */
export function at(place, read) {
  try {
    return read();
  } catch (error) {
    throw new Error(`${place}: ${error.message}`);
  }
}
