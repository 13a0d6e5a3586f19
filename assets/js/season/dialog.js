// The season's dialog. What it shows is a draft until the user takes it.

import { action, awaited, notify } from "../dom.js";
import { setScenario } from "../edits.js";
import { withSeason } from "../programme/settings.js";
import { problem } from "../reading/parts.js";
import { setUi } from "../state.js";
import { msg } from "../language/text.js";
import { currentUi, currentWork, element, watchWork } from "../scenario/work.js";
import { editableBars, sparkline } from "./bars.js";

const EVEN = Array(12).fill(1);

const dialog = /** @type {HTMLDialogElement} */ (element("season"));
const fault = element("season-fault");

/** @param {number[]} season */
export const draft = (season) => setUi({ season });

const show = editableBars(element("season-bars"), (month, room) =>
  draft(currentUi().season.with(month, room)),
);

watchWork(
  (work, ui) => [ui.season],
  (work, { season }) => {
    show(season ?? EVEN);
    fault.replaceChildren();
  },
);

action("season", () => {
  draft(currentWork().scenario.season ?? EVEN);
  dialog.showModal();
});
action("season-shape", (/** @type {number[] | null} */ shape) => draft(shape ?? EVEN));
action("season-hemisphere", () => {
  const { season } = currentUi();
  draft([...season.slice(6), ...season.slice(0, 6)]);
});

action("use-season", async () => {
  if (dialog.hasAttribute("aria-busy")) {
    // Catches are being fitted. If that ends in a question, the user must see it.
    await awaited(() => !dialog.hasAttribute("aria-busy"));
    if (!dialog.open || !element("season-notes").hasChildNodes()) return;
  }
  const [{ scenario }, { season }] = [currentWork(), currentUi()];
  if (!season.some(Boolean))
    return fault.replaceChildren(
      problem(msg("The season is 0 in every month. Give 1 to the month with the most insects.")),
    );
  const varies = season.some((/** @type {number} */ room) => room < 1);
  const today = new Date().toISOString().slice(0, 10);
  const next = withSeason(scenario, varies ? season : undefined, today);
  setScenario(next);
  dialog.close();
  if (next.target !== scenario.target || next.programme?.start !== scenario.programme?.start)
    notify(msg("Dates that suit this season are filled in. Change them to your own."));
});

watchWork(
  ({ scenario }) => [scenario.season],
  ({ scenario: { season } }) => {
    element("page").classList.toggle("has-season", Boolean(season));
    element("season-picture").replaceChildren(...sparkline(season ?? []));
  },
);
