// The one place where things are kept.
//
// `work` is all that the user has made, and is never changed in place: each edit makes a new one,
// which is what lets undo, autosave and "has this changed?" be so simple. `ui` is how it is shown.

import { action, notify, settings } from "./dom.js";
import { msg } from "./language/text.js";

const MOST_UNDOS = 300;
export const NOTHING = { patches: [], links: [] };

export const state = {
  work: null,
  ui: { tab: null, tool: "select", colour: "role", selection: NOTHING, result: null, scale: 1 },
  past: [],
  future: [],
  travels: 0,
};

const watchers = [];
let pending = false;
let lastGesture = null;

/** Calls `react` after any change to the values that `select` lists. */
export function watch(select, react) {
  watchers.push({ select, react, seen: null });
}

function changed() {
  if (pending || !state.work) return;
  pending = true;
  queueMicrotask(() => {
    pending = false;
    for (const watcher of watchers) {
      const now = watcher.select(state.work, state.ui);
      if (watcher.seen && now.every((value, i) => value === watcher.seen[i])) continue;
      watcher.seen = now;
      // One part's fault must not keep the others, least of all the autosave, from running.
      try {
        watcher.react(state.work, state.ui);
      } catch (error) {
        reportError(error);
      }
    }
  });
}

export function setUi(changes) {
  state.ui = { ...state.ui, ...changes };
  changed();
}

/** Changes parts of the work, as one step to undo. Changes with the same `gesture` merge. */
export function edit(changes, gesture = null) {
  if (Object.entries(changes).every(([key, value]) => state.work[key] === value)) return;
  replace({ ...state.work, ...changes, untouched: false }, gesture);
}

export function replace(work, gesture = null) {
  if (!gesture || gesture !== lastGesture)
    state.past = [...state.past.slice(-MOST_UNDOS), state.work];
  state.future = [];
  begin(work);
  lastGesture = gesture;
}

/** Takes back what a gesture did, if nothing came after it, and leaves nothing to redo. */
export function retract(gesture) {
  if (!gesture || gesture !== lastGesture) return;
  const work = state.past.at(-1);
  state.past = state.past.slice(0, -1);
  begin(work);
}

export function begin(work) {
  const { patches, links } = work.scenario;
  const [ids, keys] = [
    new Set(patches.map((patch) => patch.id)),
    state.ui.selection.links.length && new Set(links.map(linkKey)),
  ];
  const chosen = state.ui.selection;
  const kept = {
    patches: chosen.patches.filter((id) => ids.has(id)),
    links: chosen.links.filter((key) => keys.has(key)),
  };
  const same =
    kept.patches.length + kept.links.length === chosen.patches.length + chosen.links.length;
  const selection = work.id !== state.work?.id ? NOTHING : same ? chosen : kept;
  state.work = work;
  lastGesture = null;
  setUi({ selection });
}

function travel(from, to) {
  if (!state[from].length) return;
  const work = state[from].at(-1);
  state[from] = state[from].slice(0, -1);
  state[to] = [...state[to], state.work];
  state.travels += 1;
  begin(work);
}

action("undo", () => travel("past", "future"));
action("redo", () => travel("future", "past"));

export const linkKey = (link) => JSON.stringify([link.from, link.to]);
export const newId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");

/** Fresh work around a scenario. `untouched` work, such as an example, is not worth keeping. */
export function newWork(parts) {
  return {
    id: newId(),
    untouched: true,
    placed: {},
    before: {},
    pins: [],
    view: {},
    ...parts,
  };
}

/** Opens other work. The pins come along, since comparing files is what they are for. */
export function open(parts, message = "", { quietly = false } = {}) {
  const hadWork = !state.work.untouched && !quietly;
  replace(newWork({ pins: state.work.pins, ...parts }));
  setUi({ lesson: null, tool: "select" });
  const kept = hadWork ? msg("What you had is under New, as earlier work.") : "";
  const offer = hadWork ? { label: msg("Undo"), run: () => travel("past", "future") } : null;
  if (message || kept) notify(`${message} ${kept}`.trim(), { offer });
}

export function emptyScenario() {
  const { description, ...example } = settings.examples.triangle;
  return { ...example, name: "", patches: [], links: [] };
}

/** A value under a key that users chose, which may be "constructor" or the like. */
export const lookUp = (object, key) =>
  object && Object.hasOwn(object, key) ? object[key] : undefined;

export const getIn = (object, keys) => keys.reduce(lookUp, object);

/** A copy with one nested value set, or removed if it is undefined. */
export function setIn(object, [key, ...rest], value) {
  const inner = rest.length ? setIn(lookUp(object, key) ?? {}, rest, value) : value;
  if (inner !== undefined) return { ...object, [key]: inner };
  return Object.fromEntries(Object.entries(object).filter(([other]) => other !== key));
}
