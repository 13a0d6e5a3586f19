// The user's work and the page's state, with types, for the scripts that are checked.

import { state, watch } from "../state.js";

/** @typedef {Record<string, any>} Json */

/** @returns {Json} */
export const currentWork = () => /** @type {any} */ (state.work);

/** @returns {Json} */
export const currentUi = () => state.ui;

/** @type {(select: (work: Json, ui: Json) => unknown[], react: (work: Json, ui: Json) => void) => void} */
export const watchWork = watch;

/** @param {string} id Of an element that the page always has. */
export const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
