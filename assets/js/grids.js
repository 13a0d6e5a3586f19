// What the tables share. Dash makes each AG Grid; its columns and rows are set here, on its own API.

import { awaited, byId, fillSlot, settings } from "./dom.js";
import { attempt } from "./edits.js";
import { readable } from "./numbers.js";
import { state, watch } from "./state.js";
import { msg, written } from "./language/text.js";

/** Keeps a grid filled with `rows(work, ui)` while its tab is in view. Each row needs a `key`. */
export function fillGrid(id, tab, select, columns, rows, total) {
  let [api, making, shown] = [null, false, ""];
  const refresh = async () => {
    if (state.ui.tab !== tab || making) return;
    if (!api) {
      making = true;
      fillSlot(id);
      api = await awaited(() => byId(id) && apiOf(id));
      making = false;
    }
    const data = rows(state.work, state.ui);
    const last = total ? [total(state.work, state.ui)] : [];
    const wanted = columns(state.work, state.ui).map((column) =>
      wideEnough(column, [...data, ...last]),
    );
    const names = wanted
      .map((column) => [column.headerName, Boolean(column.editable), column.minWidth])
      .join();
    if (names !== shown) api.setGridOption("columnDefs", wanted);
    shown = names;
    api.setGridOption("rowData", data);
    if (total) api.setGridOption("pinnedBottomRowData", last);
    api.refreshCells({ force: true });
  };
  watch((work, ui) => [ui.tab, ui.scale, ...select(work, ui)], refresh);
}

const ruler = document.createElement("canvas").getContext("2d");

/** A heading wraps between its words, never within one. `context.whole` gives texts that must fit. */
function wideEnough(column, rows) {
  const { scale } = state.ui;
  ruler.font = `500 ${12.5 * scale}px ${settings.font}`;
  const words = column.headerName.split(" ").map((word) => ruler.measureText(word).width);
  ruler.font = `600 ${13 * scale}px ${settings.font}`;
  for (const text of column.context?.whole(rows) ?? [])
    words.push(ruler.measureText(text).width - 4);
  return {
    ...column,
    minWidth: Math.ceil(Math.max(scale * (column.minWidth ?? 0), Math.max(...words) + 22)),
  };
}

function apiOf(id) {
  try {
    return window.dash_ag_grid.getApi(id);
  } catch {
    return null;
  }
}

export const textColumn = (field, headerName, more) => ({
  field,
  headerName,
  cellDataType: false,
  minWidth: 80,
  flex: 1,
  tooltipField: field,
  ...more,
});

function widestFigure(field, rows) {
  const largest = rows.reduce((most, row) => (row[field] > most ? row[field] : most), 0);
  // Digits are equally wide in a cell, and the column then keeps its width as they change.
  return typeof largest === "number" ? [readable(largest).replace(/\d/g, "0")] : [];
}

export const figureColumn = (field, headerName, more) =>
  textColumn(field, headerName, {
    type: "rightAligned",
    tooltipField: undefined,
    minWidth: 72,
    context: { whole: (rows) => widestFigure(field, rows) },
    valueFormatter: ({ data }) => readable(data[field]),
    // An editor starts from the value as this language writes it.
    cellEditorParams: ({ value }) => ({ value: written(String(value ?? "")) }),
    ...more,
  });

/** Makes a column editable. `change` gets the row and what was typed, and throws to refuse it. */
export const editing = (change) => ({
  editable: ({ node }) => !node.rowPinned,
  valueSetter: ({ data, newValue, oldValue }) => {
    const before = typeof oldValue === "number" ? written(String(oldValue)) : oldValue;
    if (String(newValue ?? "") !== String(before ?? ""))
      attempt(() => change(data, newValue ?? ""));
    return false;
  },
});

/** Puts a table's name and row before a refusal, since a cell has no room for one. */
export function at(place, read) {
  try {
    return read();
  } catch (error) {
    throw new Error(msg("{place}: {cause}", { place, cause: error.message }));
  }
}
