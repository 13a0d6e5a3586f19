// Keyboard short cuts. The Help dialog lists them.

import { metresPerPixel } from "./canvas/view.js";
import { act } from "./dom.js";
import { attempt, nudge, toggleMark } from "./edits.js";
import { NOTHING, setUi, state } from "./state.js";

const TOOLS = {
  v: "select",
  m: "box",
  a: "add",
  l: "link",
  o: "one-way",
  f: "forbid",
  t: "trap",
  e: "erase",
};
const MARKS = { f: "forbidden", t: "trapped" };
const ARROWS = { arrowleft: [-1, 0], arrowright: [1, 0], arrowup: [0, 1], arrowdown: [0, -1] };

function command(event, key) {
  const typing = event.target.matches("input[type=text], input[type=date], textarea");
  if (key === "s") return () => (event.target.blur(), act("save"));
  // Half-typed text has the browser's own undo.
  if (typing && (key === "a" || event.target.closest(".grid"))) return null;
  const history = key === "y" || (key === "z" && event.shiftKey) ? "redo" : key === "z" && "undo";
  if (history) return () => (typing && event.target.blur(), act(history));
  if (key === "a")
    return () =>
      setUi({
        selection: { patches: state.work.scenario.patches.map((patch) => patch.id), links: [] },
      });
  return null;
}

function plainKey(event, key) {
  if (
    event.target.closest(
      "input:not([type=checkbox]), select, textarea, .grid, [role=tabpanel], [role=menu]",
    )
  )
    return null;
  const { patches } = state.ui.selection;
  if (key === "escape") return () => setUi({ tool: "select", selection: NOTHING, preview: null });
  if (key === "delete" || key === "backspace") return () => act("delete");
  if (key === "f2" && patches.length === 1) return () => act("rename");
  if (key === "0") return () => act("fit");
  if (key === "b" && state.work.scenario.target)
    return () => (patches.length ? toggleMark(patches, "protected") : act("tool", "buffer"));
  if (key in MARKS && patches.length) return () => toggleMark(patches, MARKS[key]);
  if (key in TOOLS) return () => act("tool", TOOLS[key]);
  if (key in ARROWS && patches.length && !event.target.closest("[role=tab]")) {
    const step = metresPerPixel() * (event.shiftKey ? 40 : 8);
    return () => nudge(patches, ARROWS[key][0] * step, ARROWS[key][1] * step);
  }
  return null;
}

document.addEventListener("keydown", (event) => {
  if (
    event.altKey ||
    event.defaultPrevented ||
    !event.key ||
    document.querySelector("dialog[open]")
  )
    return;
  const run = (event.ctrlKey || event.metaKey ? command : plainKey)(event, event.key.toLowerCase());
  if (!run) return;
  event.preventDefault();
  attempt(run);
});
