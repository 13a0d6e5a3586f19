// Keeps a tab's place in a lesson through a reload. A tablet reloads its tabs unasked.

import { settings } from "../dom.js";
import { currentWork, watchWork } from "../scenario/work.js";
import { setUi } from "../state.js";

/** @type {{ key: string, steps: { tab: string }[] }[]} */
const lessons = settings.lessons;
const PLACE = "sit-lesson";

/** @returns {{ key?: string, step?: number, work?: string }} */
function stored() {
  try {
    return JSON.parse(sessionStorage.getItem(PLACE) ?? "{}");
  } catch {
    return {};
  }
}

// Read before the first work is shown, which has no lesson yet.
const before = stored();

/** Only if the work that came back is that of the lesson. */
export function resumeLesson() {
  const [index, step] = [lessons.findIndex(({ key }) => key === before.key), before.step ?? 0];
  const tab = lessons[index]?.steps[step]?.tab;
  if (tab && before.work === currentWork().id) setUi({ lesson: { index, step }, tab });
}

watchWork(
  (work, ui) => [ui.lesson],
  (work, { lesson }) => {
    const place = lesson && { key: lessons[lesson.index].key, step: lesson.step, work: work.id };
    try {
      sessionStorage.setItem(PLACE, JSON.stringify(place ?? {}));
    } catch {
      // The autosave tells the user of a browser that keeps nothing.
    }
  },
);

// On an upright tablet the page itself scrolls, and each step begins at its top.
watchWork(
  (work, ui) => [ui.lesson],
  (work, { lesson }) => lesson && window.scrollTo(0, 0),
);
