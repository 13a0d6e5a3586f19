// Keeps surveyed positions from being moved by a slip of the hand.

import { cy } from "./view.js";
import { act, action, notify } from "../dom.js";
import { setScenario } from "../edits.js";
import { isLocked } from "../scenario/references.js";
import { currentWork, watchWork } from "../scenario/work.js";
import { msg } from "../language/text.js";

const toggle = /** @type {HTMLElement} */ (document.querySelector("[data-action=lock]"));

action("lock", () => {
  const { scenario } = currentWork();
  setScenario({ ...scenario, positions_locked: !isLocked(scenario) });
});

watchWork(
  (work) => [isLocked(work.scenario)],
  (work) => {
    const locked = isLocked(work.scenario);
    toggle.classList.toggle("locked", locked);
    toggle.textContent = locked ? msg("Unlock the positions") : msg("Lock the positions");
  },
);

/** @type {{ x: number, y: number } | null} */
let pressed = null;

cy.on("tapstart", "node", (/** @type {any} */ event) => (pressed = event.renderedPosition));
cy.on("tapend", (/** @type {any} */ { renderedPosition: { x, y } }) => {
  const dragged = pressed && Math.hypot(x - pressed.x, y - pressed.y) > 8;
  pressed = null;
  if (!dragged || !isLocked(currentWork().scenario)) return;
  const offer = { label: msg("Unlock"), run: () => act("lock") };
  notify(
    msg("Positions are locked, so that a slip cannot change the plan."),
    /** @type {any} */ ({ offer }),
  );
});
