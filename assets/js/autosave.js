// Keeps work in the browser's own database. docs/scenario.md gives the format, which must stay readable.
//
// Each piece of work has its own record, so opening another never writes over it.

import { act, action, button, byId, el, notify, settings } from "./dom.js";
import { newId, newWork, open, watch } from "./state.js";
import { errand } from "./tasks.js";
import { locale, msg, plural } from "./language/text.js";

const VERSION = settings.autosaveVersion;
const MOST_KEPT = 40;
const THIS_TAB = "sit-planner-work";

const done = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

// `about` holds a line on each record, so that listing them does not load every map image.
const database = (async () => {
  const request = indexedDB.open("sit-planner", 1);
  request.onupgradeneeded = () =>
    ["work", "about"].forEach((name) => request.result.createObjectStore(name));
  return done(request);
})().catch(() => null);

const get = async (store, key) =>
  done((await database).transaction(store).objectStore(store)[key ? "get" : "getAll"](key));
const newestFirst = async () =>
  (await get("about")).filter((about) => about.version <= VERSION).sort((a, b) => b.time - a.time);

// Work is written under a key of this page's own, so that two tabs never write over each other. The
// record that it came from is dropped only if it is still as it was loaded.
const keys = new Map();
let loaded = null;
let db = null;
// The work that was last said not to be kept. It is said again for other work, or other counts.
let warned = null;

function warn({ id, scenario: { records } }) {
  if (warned?.id !== id || warned.records !== records)
    notify(
      records
        ? msg("This browser has no room to keep your work and counts. Use Save before you leave.")
        : msg("This browser cannot keep your work. Use Save before you leave."),
      { error: true },
    ).classList.add("lasting");
  warned = { id, records };
}

function save(work) {
  if (work === loaded?.work && !keys.has(work.id)) return;
  if (!keys.has(work.id)) keys.set(work.id, newId());
  const key = keys.get(work.id);
  const { name, patches } = work.scenario;
  try {
    const transaction = db.transaction(["work", "about"], "readwrite");
    transaction.onabort = () => {
      // A reload then finds the last work that was kept.
      if (loaded?.work.id === work.id) sessionStorage.setItem(THIS_TAB, loaded.key);
      warn(work);
    };
    transaction.oncomplete = () => kept(work);
    transaction.objectStore("work").put({ version: VERSION, work }, key);
    const about = {
      version: VERSION,
      key,
      time: Date.now(),
      name,
      patches: patches.length,
      untouched: work.untouched,
    };
    transaction.objectStore("about").put(about, key);
    // At once, so that a reload straight after an edit finds it.
    transaction.commit();
    sessionStorage.setItem(THIS_TAB, key);
  } catch {
    warn(work);
  }
}

function kept(work) {
  warned = null;
  if (loaded?.work.id === work.id) {
    if (sessionStorage.getItem(THIS_TAB) === loaded.key)
      sessionStorage.setItem(THIS_TAB, keys.get(work.id));
    const { key: old, time } = loaded;
    loaded = null;
    get("about", old).then(
      (about) => about?.time === time && forget([old]),
      () => warn(work),
    );
  }
}

function forget(old) {
  const transaction = db.transaction(["work", "about"], "readwrite");
  for (const store of ["work", "about"])
    old.forEach((key) => transaction.objectStore(store).delete(key));
}

/** A record's work in the present format. Null, with a word to the user, if that fails. */
async function workAt(key) {
  const record = await get("work", key);
  if (record.version === VERSION) return record.work;
  return (await errand("restore", { record }))?.data.work ?? null;
}

/** The work that this tab had, else the newest of any tab, else null. */
export async function restore() {
  db = await database;
  try {
    const list = await newestFirst();
    const about = list.find(({ key }) => key === sessionStorage.getItem(THIS_TAB)) ?? list[0];
    const [examples, own] = [true, false].map((kind) =>
      list.filter((other) => other !== about && other.untouched === kind),
    );
    forget([...examples.slice(5), ...own.slice(MOST_KEPT)].map(({ key }) => key));
    if (!about) return null;
    const work = await workAt(about.key);
    // The record stays as it is, under earlier work, and so must the word about it.
    document.querySelector("#notices .error")?.classList.add("lasting");
    if (!work) return null;
    loaded = { ...about, work: newWork(work) };
    sessionStorage.setItem(THIS_TAB, about.key);
    return loaded.work;
  } catch {
    return null;
  }
}

watch((work) => [work], save);

action("recent", async () => {
  const list = db ? (await newestFirst()).filter((about) => !about.untouched) : [];
  const item = ({ key, name, patches, time }) => {
    const reopen = async () => {
      act("close-dialog");
      const work = await workAt(key);
      if (work) open({ ...work, id: newId() });
    };
    const details = plural("{count} patch, {time}", "{count} patches, {time}", patches, {
      time: new Date(time).toLocaleString(locale),
    });
    return el(
      "li",
      {},
      button(name || msg("Unnamed"), reopen),
      el("span", { className: "note" }, details),
    );
  };
  byId("recent-list").replaceChildren(
    list.length ? el("ul", {}, list.map(item)) : el("p", {}, msg("There is none yet.")),
  );
  act("open-dialog", "recent");
});
