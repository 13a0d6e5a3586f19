// What the mouse and fingers do on the canvas, tool by tool.

import { act, action, all, byId, el } from "../dom.js";
import * as edits from "../edits.js";
import { isLocked } from "../scenario/references.js";
import { NOTHING, setUi, state, watch } from "../state.js";
import { nodeUnder } from "./outlines.js";
import { hover, radius } from "./style.js";
import { cy, holdStill, pointOf, screenToMetres, stage, toMetres } from "./view.js";
import { msg } from "../language/text.js";

const HINTS = {
  select: matchMedia("(pointer: coarse)").matches
    ? msg("Double-tap to add a patch. Join two with the Link tool.")
    : msg("Double-click to add a patch. Drag from its rim to link it."),
  box: msg("Drag a box around patches, or tap each. Then edit them together."),
  add: msg("Click where each patch should go."),
  link: msg("Click one patch and then another, or drag between them."),
  "one-way": msg("Click where insects leave, then where they arrive."),
  forbid: msg("Click a patch to forbid releases there, or to allow them again."),
  trap: msg("Click a patch to set traps there, or to lift them."),
  buffer: msg("Click a patch to make it buffer, with no target, or to protect it again."),
  outline: msg("Click each corner, then the first again. Scroll to zoom; Backspace undoes one."),
  erase: msg("Click a patch or a link to erase it."),
  map: msg("Drag the map into place."),
  measure: msg("Click two points on the map whose distance apart you know."),
};
const MARKS = { forbid: "forbidden", trap: "trapped", buffer: "protected" };
const REACH = 8;
const DOUBLE_TAP_MS = 450;

const linking = () => ["link", "one-way"].includes(state.ui.tool);
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

function nodeAt(point) {
  const { ele, value } = cy.nodes().min((node) => distance(node.renderedPosition(), point));
  const reach = ele?.hasClass("shaped") ? REACH : radius() + REACH;
  return value <= reach ? ele : nodeUnder(point);
}

// The rim of a small patch is too thin to aim at, and too easy to hit by mistake.
const onRim = (node, point) =>
  state.ui.tool === "select" &&
  radius() >= 12 &&
  !node.hasClass("shaped") &&
  distance(node.renderedPosition(), point) > 0.75 * radius();

const line = el("div", { className: "rubber", hidden: true });
byId("overlay").append(line);

export function stretch(from, to) {
  line.hidden = !from;
  if (!from) return;
  const turn = Math.atan2(to.y - from.y, to.x - from.x);
  line.style.cssText = `left:${from.x}px;top:${from.y}px;width:${distance(from, to)}px;rotate:${turn}rad`;
}

// The patch that a link is being drawn from, and whether this press is kept from Cytoscape.
let source = null;
let captured = false;

function setSource(node) {
  source?.removeClass("source");
  source = node?.addClass("source") ?? null;
  stretch(null);
}

function finishLink(target) {
  const from = source.id();
  setSource(null);
  edits.attempt(() => edits.addLink(from, target.id(), state.ui.tool !== "one-way"));
}

const onCanvas = (event) => byId("network").contains(event.target);

stage.addEventListener(
  "pointerdown",
  (event) => {
    captured = false;
    if (!onCanvas(event)) return;
    // Cytoscape remembers where it lies on the page, and what is above it may have moved.
    cy.resize();
    holdStill();
    stage.focus({ preventScroll: true });
    if (event.button !== 0 || !event.isPrimary) return;
    const [point, node] = [pointOf(event), nodeAt(pointOf(event))];
    captured =
      state.ui.tool === "map" ||
      Boolean(
        node &&
        (linking() || (event.pointerType === "mouse" && !event.shiftKey && onRim(node, point))),
      );
    if (source && node && node !== source) finishLink(node);
    else setSource(captured && state.ui.tool !== "map" ? node : null);
  },
  true,
);

for (const type of ["mousedown", "touchstart"]) {
  stage.addEventListener(
    type,
    (event) => {
      if (!captured || !onCanvas(event)) return;
      event.stopPropagation();
      event.preventDefault();
    },
    { capture: true, passive: false },
  );
}

addEventListener("pointermove", (event) => {
  if (source) stretch(source.renderedPosition(), pointOf(event));
  if (event.buttons || !onCanvas(event)) return;
  const node = nodeAt(pointOf(event));
  if (cy.nodes(".shaped").nonempty()) hover(node);
  stage.dataset.over = !node ? "" : onRim(node, pointOf(event)) ? "rim" : "patch";
  stage.title = node ? [node.id(), node.data("figure")].filter(Boolean).join(": ") : "";
});

addEventListener("pointerup", (event) => {
  if (!source || !captured) return;
  const node = nodeAt(pointOf(event));
  if (node && node !== source) finishLink(node);
  else if (!node || !linking()) {
    setSource(null);
    if (node) setUi({ selection: { patches: [node.id()], links: [] } });
  }
});

let lastTap = { time: -Infinity };

function tap({ target, renderedPosition: point, timeStamp: time, originalEvent }) {
  if (captured) return;
  const { tool } = state.ui;
  const double = time - lastTap.time < DOUBLE_TAP_MS && distance(point, lastTap.point) < 12;
  const node = target !== cy && target.isNode() ? target : target === cy ? nodeAt(point) : null;
  const before = lastTap.node;
  lastTap = { time: double ? -Infinity : time, point, node };
  if (tool === "add" ? !node : tool === "select" && double && !node && target === cy)
    edits.addPatch(screenToMetres(point));
  else if (node && double && (tool === "select" || (tool === "add" && before === node))) {
    setTimeout(() => {
      setUi({ selection: { patches: [node.id()], links: [] } });
      act("rename");
    });
  } else if (node && target !== node && ["select", "box"].includes(tool)) {
    // Cytoscape takes a tap on a shape for one on the background, and is about to unselect all.
    const { patches } = state.ui.selection;
    const others = tool === "box" || originalEvent.shiftKey ? patches : [];
    const chosen = others.includes(node.id())
      ? others.filter((id) => id !== node.id())
      : [...others, node.id()];
    setTimeout(() => setUi({ selection: { patches: chosen, links: [] } }));
  } else if (node && tool in MARKS) edits.toggleMark([node.id()], MARKS[tool]);
  else if (tool === "erase")
    edits.remove(
      node ? { patches: [node.id()] } : { links: target === cy ? [] : [target.data("key")] },
    );
}

stage.addEventListener("pointerleave", () => hover(null));

cy.on("tap", (event) => edits.attempt(() => tap(event)));

// Dragging several patches frees each in turn, and is one step to undo.
const dropped = new Map();
cy.on("dragfree", "node", ({ target }) => {
  dropped.set(target.id(), toMetres(target.position()));
  queueMicrotask(() => {
    if (dropped.size) edits.attempt(() => edits.movePatches(new Map(dropped)));
    dropped.clear();
  });
});

action("tool", (tool) =>
  setUi({ tool, ...(["select", "box"].includes(tool) ? {} : { selection: NOTHING }) }),
);

watch(
  (work, ui) => [ui.tool, work.id, isLocked(work.scenario)],
  (work, { tool }) => {
    const selecting = ["select", "box"].includes(tool);
    setSource(null);
    cy.autounselectify(!selecting);
    cy.autoungrabify(isLocked(work.scenario) || (!selecting && tool !== "add"));
    cy.boxSelectionEnabled(selecting);
    cy.userPanningEnabled(tool !== "box");
    cy.selectionType(tool === "box" ? "additive" : "single");
    stage.dataset.tool = tool;
    byId("hint").textContent =
      tool === "select" && isLocked(work.scenario)
        ? msg("Click a patch for its name and values.")
        : HINTS[tool];
    for (const button of all(".tools button"))
      button.setAttribute("aria-pressed", JSON.parse(button.dataset.value) === tool);
  },
);
