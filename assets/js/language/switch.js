// Changes the language. The server words the page, so it is loaded anew, and all that the user had
// goes across in the tab's own history: the work, its undo steps, and what was in view.

import { act, action, notify, settings } from "../dom.js";
import { catchesInHand, takeUpCatches } from "../reading/field-data.js";
import { begin, setUi, state } from "../state.js";
import { locale, msg } from "./text.js";
import { currentUi, currentWork } from "../scenario/work.js";

// components/hosting/routes.py reads it.
const COOKIE = "sit-language";
const YEAR = 365 * 24 * 3600;

const KEPT_UI = [
  ...["tab", "tool", "colour", "limiting", "selection", "lesson"],
  ...["study", "estimatedRanges", "askReleasePoint", "askStudySystem"],
];
const WORDED = ["name", "description"];

/** What our own scenarios are called, in an order that is the same in every language. */
const ourWords = () =>
  [
    settings.firstExample,
    ...Object.values(settings.examples),
    ...settings.lessons.flatMap((/** @type {any} */ lesson) =>
      lesson.steps.map((/** @type {any} */ step) => step.work.scenario),
    ),
  ].flatMap((scenario) => WORDED.map((key) => scenario[key]));

action("language", (/** @type {string} */ name) => {
  const kept = {
    work: currentWork(),
    past: state.past,
    future: state.future,
    ui: Object.fromEntries(KEPT_UI.map((key) => [key, currentUi()[key]])),
    catches: catchesInHand(),
    words: ourWords(),
  };
  try {
    document.cookie = `${COOKIE}=${name}; path=${location.pathname}; max-age=${YEAR}; samesite=lax`;
    if (!document.cookie.includes(`${COOKIE}=${name}`)) throw new Error();
    if (name.replace("_", "-") !== locale) handOver(kept);
  } catch {
    notify(
      msg("This browser does not let the page change its language. Change the browser's own."),
      { error: true },
    );
  }
});

/** @param {Record<string, any>} kept */
function handOver(kept) {
  try {
    history.replaceState({ kept }, "");
  } catch {
    // Too large for this browser, as with many map images.
    history.replaceState({ kept: { ...kept, past: [], future: [] } }, "");
  }
  location.reload();
}

/** After a change of language, goes on where the user was. */
export function resume() {
  const { kept } = history.state ?? {};
  if (!kept) return;
  history.replaceState(null, "");
  // The autosave's own copy is preferred, so that it goes on in the same record.
  const work =
    JSON.stringify(kept.work) === JSON.stringify(currentWork()) ? currentWork() : kept.work;
  const words = ourWords();
  const reworded = (/** @type {any} */ one) => {
    const changes = WORDED.map((key) => [key, words[kept.words.indexOf(one.scenario[key])]]).filter(
      ([, text]) => text,
    );
    return changes.length
      ? { ...one, scenario: { ...one.scenario, ...Object.fromEntries(changes) } }
      : one;
  };
  begin(reworded(work));
  Object.assign(state, { past: kept.past.map(reworded), future: kept.future.map(reworded) });
  takeUpCatches(kept.catches);
  act("tool", kept.ui.tool);
  setUi(kept.ui);
}
