// The menu that a right-click, or a long touch, opens on the canvas.

import { act, button, byId, el } from "../dom.js";
import * as edits from "../edits.js";
import { linkKey, setUi, state } from "../state.js";
import { nodeUnder } from "./outlines.js";
import { cy, screenToMetres, stage } from "./view.js";
import { msg } from "../language/text.js";

const menu = el("div", {
  className: "menu-items",
  role: "menu",
  hidden: true,
  "aria-label": msg("Actions"),
});
byId("overlay").append(menu);

function patchItems(ids) {
  const patches = state.work.scenario.patches.filter((patch) => ids.includes(patch.id));
  const allAre = (mark) => patches.every((patch) => edits.hasMark(patch, mark));
  return [
    ids.length === 1 && [msg("Rename"), () => act("rename")],
    [
      allAre("forbidden") ? msg("Allow releases") : msg("Forbid releases"),
      () => edits.toggleMark(ids, "forbidden"),
    ],
    [
      allAre("trapped") ? msg("Lift the traps") : msg("Set traps"),
      () => edits.toggleMark(ids, "trapped"),
    ],
    state.work.scenario.target && [
      allAre("protected") ? msg("Make it buffer") : msg("Protect it"),
      () => edits.toggleMark(ids, "protected"),
    ],
    ids.length === 2 && [msg("Link these two"), () => edits.addLink(...ids, true)],
    [msg("Delete"), () => act("delete")],
  ];
}

function linkItems(keys) {
  const both = state.work.scenario.links
    .filter((link) => keys.includes(linkKey(link)))
    .every((link) => link.two_way);
  return [
    [
      both ? msg("Make it one-way") : msg("Make it two-way"),
      () => edits.setInLinks(keys, "two_way", !both),
    ],
    !both && [msg("Reverse"), () => edits.reverseLinks(keys)],
    [msg("Delete"), () => act("delete-links")],
  ];
}

function itemsFor(target, point) {
  if (target === cy) {
    const everything = { patches: state.work.scenario.patches.map((patch) => patch.id), links: [] };
    return [
      [msg("Add a patch here"), () => edits.addPatch(screenToMetres(point))],
      [msg("Select all"), () => setUi({ selection: everything })],
      [msg("Fit to view"), () => act("fit")],
    ];
  }
  const [kind, item] = target.isNode() ? ["patches", target.id()] : ["links", target.data("key")];
  if (!state.ui.selection[kind].includes(item))
    setUi({ selection: { patches: [], links: [], [kind]: [item] } });
  return (target.isNode() ? patchItems : linkItems)(state.ui.selection[kind]);
}

function close() {
  if (menu.contains(document.activeElement)) stage.focus({ preventScroll: true });
  menu.hidden = true;
}

cy.on("cxttap taphold", ({ type, target, renderedPosition: point, originalEvent }) => {
  if (type === "taphold" && !originalEvent.touches) return;
  const item = ([label, run]) =>
    button(label, () => (close(), edits.attempt(run)), { role: "menuitem" });
  menu.replaceChildren(
    ...itemsFor((target === cy && nodeUnder(point)) || target, point)
      .filter(Boolean)
      .map(item),
  );
  menu.hidden = false;
  menu.style.left = `${Math.min(point.x + 4, stage.clientWidth - menu.offsetWidth - 4)}px`;
  menu.style.top = `${Math.min(point.y + 4, stage.clientHeight - menu.offsetHeight - 4)}px`;
  menu.firstChild.focus({ preventScroll: true });
});

menu.addEventListener("keydown", (event) => {
  const next = {
    ArrowDown: event.target.nextSibling ?? menu.firstChild,
    ArrowUp: event.target.previousSibling ?? menu.lastChild,
  }[event.key];
  if (event.key === "Escape") close();
  else if (next) next.focus();
  else return;
  event.preventDefault();
});
stage.addEventListener("contextmenu", (event) => event.preventDefault());
document.addEventListener("pointerdown", (event) => menu.contains(event.target) || close(), true);
