// A link to a lesson, by which a whole room starts the same one.

import { act, settings } from "../dom.js";
import { currentUi } from "../scenario/work.js";

/** @type {{ key: string }[]} */
const lessons = settings.lessons;
const START = "#lesson-";

/** What follows the page's address in a link to the open lesson, or "" if none is open. */
export function lessonFragment() {
  const { lesson } = currentUi();
  return lesson ? START + lessons[lesson.index].key : "";
}

export function openLinkedLesson() {
  const index = lessons.findIndex(({ key }) => location.hash === START + key);
  if (index < 0) return;
  act("lesson", index);
  // A reload must bring back the user's edits, and not the lesson's start.
  history.replaceState(null, "", location.pathname + location.search);
}

addEventListener("hashchange", openLinkedLesson);
