// Sizes and labels. Patches keep their size on screen at any zoom, so zooming in pulls a crowd apart.

import { settings } from "../dom.js";
import { state } from "../state.js";
import { landOf } from "./land.js";
import { GAP, fitsIn, occupancy, widthOf } from "./lettering.js";
import { cy, metresPerPixel } from "./view.js";

const { colours } = settings;
const font = () => 12 * state.ui.scale;
const LONGEST_NAME = 18;
// With more patches than this, a mark's size shows its release, and names wait for room.
export const CROWD = 40;
const ROOM_FOR_NAMES = 22;
const ROOM_FOR_FIGURES = 28;
// A shape of this many pixels needs no mark to be seen.
const ROOM_FOR_A_SHAPE = 9;
// The ways to write a shape's figure, best first: its form, and its share of the usual type.
const LETTERINGS = [
  ["figure", 1],
  ["figure", 0.87],
  ["short", 1],
  ["short", 0.87],
  ["short", 0.75],
];

let diameter = 48;
export const radius = () => diameter / 2;
let hovered = null;
let printing = false;
// From a patch's centre to that of a label below it.
const drop = (size) => size / 2 + 0.7 * font() + size / 20;

/** The usual distance on screen from a patch to its nearest neighbour, from a sample. */
function spacing() {
  const points = cy.nodes().map((node) => node.position());
  const sample = points.filter((_, i) => i % Math.ceil(points.length / 120) === 0);
  const nearest = sample.map((a) =>
    points.reduce(
      (least, b) => (a === b ? least : Math.min(least, (a.x - b.x) ** 2 + (a.y - b.y) ** 2)),
      Infinity,
    ),
  );
  return (
    cy.zoom() *
    Math.sqrt(nearest.sort((a, b) => a - b)[Math.floor(nearest.length * 0.3)] ?? Infinity)
  );
}

const textWidth = (text, type = 1) => widthOf(text, type * font());

/** The side on screen of a square as large as a patch's shape, or 0 if it has none. */
function roomIn(node) {
  const ring = landOf(state.work.scenario).shapes.get(node.id())?.[0];
  if (!ring) return 0;
  const twice = ring.reduce((sum, [x, y], i) => {
    const [before, below] = ring.at(i - 1);
    return sum + before * y - x * below;
  }, 0);
  return Math.max(Math.round(Math.sqrt(Math.abs(twice) / 2) / metresPerPixel()), 1);
}

/** All cells are written alike: from the best way that suits every one of them. */
function letterings(nodes) {
  if (!landOf(state.work.scenario).side) return LETTERINGS;
  const first = LETTERINGS.findIndex(([form, type]) =>
    nodes.every((node) => textWidth(node.data(form), type) + GAP <= node.data("room")),
  );
  return LETTERINGS.slice(first);
}

/** A shape shows its figure, and its name only when asked or on paper. Cells keep them inside. */
function labelShape(node, name, pointedAt, ways, place) {
  const { figure, room, bare, size, largest } = node.data();
  const cell = landOf(state.work.scenario).side;
  const lowered = bare ? 0 : drop(size);
  const written = (lines) =>
    (pointedAt ? LETTERINGS.slice(0, 1) : ways).map(([form, type]) => ({
      lines: lines(node.data(form)).filter(Boolean),
      type,
    }));
  const choices = [
    ...(pointedAt || printing ? written((number) => [name, number]) : []),
    ...(printing && !largest ? written(() => [name]) : []),
    ...(figure && !pointedAt && !(printing && largest) ? written((number) => [number]) : []),
  ].flatMap(({ lines, type }) => {
    const width = Math.max(...lines.map((line) => textWidth(line, type)));
    const height = lines.length * type * font();
    const parted = lines.length > 1 ? 1.5 * GAP : 0;
    const inside = width + GAP <= room && height + parted + 2 * lowered <= room;
    const clear = room / 2 + height / 2 + 2;
    return (cell ? [lowered] : [lowered, clear, -clear]).map((dy) => ({
      label: lines.join("\n"),
      type,
      dy,
      spills: Boolean(cell) && !inside,
      box: [0, dy, width, height],
    }));
  });
  const needed = pointedAt || largest;
  const within = choices.filter(({ spills }) => !spills);
  return place(needed && !within.length ? choices : within, needed, needed);
}

/** In a crowd, the area of a mark follows its release. The mean one has the usual size, or less. */
function sizeMarks(crowded) {
  const releases = cy
    .nodes()
    .map((node) => node.data("release") ?? 0)
    .filter(Boolean);
  const mean = releases.reduce((sum, release) => sum + release, 0) / releases.length;
  const largest = Math.min(Math.max(1.6 * diameter, 24), 56);
  const scale = Math.min(diameter / Math.sqrt(mean), largest / Math.sqrt(Math.max(...releases)));
  const least = Math.max(0.3 * diameter, 4);
  cy.nodes().forEach((node) => {
    const room = roomIn(node);
    const bare = room >= ROOM_FOR_A_SHAPE && !node.is(".forbidden, .traps");
    if (node.data("room") !== room || node.data("bare") !== bare) node.data({ room, bare });
    if (room) {
      const size = Math.min(Math.max(0.45 * room, 8), 16);
      if (node.data("size") !== size) node.data({ size });
      return;
    }
    // A mark's shape must stay plain to see.
    const shaped = node.is(".forbidden, .traps") ? Math.max(0.6 * diameter, 7) : least;
    const own = Math.max(scale * Math.sqrt(node.data("release") ?? 0), shaped);
    const size = crowded && releases.length ? Math.round(2 * own) / 2 : diameter;
    if (node.data("size") !== size) node.data({ size });
  });
}

/** Gives labels to the patches that matter most, on whichever side hides no patch, arrow or label. */
function placeLabels(crowded) {
  const [marks, labels] = [occupancy(), occupancy()];
  const rank = (node) =>
    node === hovered || node.selected() ? Number.MAX_VALUE : node.data("priority");
  const nodes = cy
    .nodes()
    .toArray()
    .sort((a, b) => rank(b) - rank(a));
  const centre = (node) => ["x", "y"].map((axis) => node.position(axis) * cy.zoom());
  // In a crowd, figures in the few largest marks would be taken for names.
  const roomy = !crowded || diameter >= 1.5 * ROOM_FOR_FIGURES;
  const figureIn = (node) => {
    const { figure, short, size, room } = node.data();
    if (room || !roomy || size < ROOM_FOR_FIGURES) return "";
    return [figure, short].find((text) => textWidth(text) <= size) ?? "";
  };
  for (const node of nodes.filter((one) => !one.data("bare"))) {
    marks.take(...centre(node), 0.75 * node.data("size"), 0.75 * node.data("size"));
    if (figureIn(node)) marks.take(...centre(node), textWidth(figureIn(node)) + GAP, font());
  }
  const fewSelected = cy.nodes(":selected").length <= 12;
  cy.edges(".one-way").forEach((edge) => {
    const [[x1, y1], [x2, y2]] = [centre(edge.source()), centre(edge.target())];
    const share = (radius() + 6) / (Math.hypot(x2 - x1, y2 - y1) || 1);
    marks.take(x2 + share * (x1 - x2), y2 + share * (y1 - y2), 10, 10);
  });
  const ways = letterings(nodes);
  const inView = fitsIn(cy.pan(), cy.width(), cy.height(), printing ? 0 : 2 * font());
  for (const node of nodes) {
    const { figure, short, id, size, largest } = node.data();
    const name = (id.length > LONGEST_NAME ? `${id.slice(0, LONGEST_NAME - 1)}…` : id).replace(
      /\s+/g,
      " ",
    );
    const pointedAt = node === hovered || (node.selected() && (fewSelected || !crowded));
    const [x, y] = centre(node);
    const isWhole = (box) => inView(box) || node.data("room") || !inView([x, y, size, size]);
    const onScreen = ([dx, dy, width, height], gap) => [x + dx, y + dy, width + gap, height];
    // The first choice that hides nothing, or else one over a mark, or else the first of all.
    const place = (choices, overMarks, anyway) => {
      const legible = choices.filter(
        ({ box }) => isWhole(onScreen(box, 0)) && labels.isFree(...onScreen(box, GAP)),
      );
      const found =
        legible.find(({ box }) => marks.isFree(...onScreen(box, 0))) ??
        ((overMarks && legible[0]) || (anyway && choices[0]));
      if (found) labels.take(...onScreen(found.box, GAP));
      return found;
    };
    const show = ({ label = "", type = 1, dx = 0, dy = 0, inside = false, spills = false }) => {
      const wanted = { label, type, dx, dy, inside, spills, pointedAt };
      if (Object.entries(wanted).some(([key, value]) => node.data(key) !== value))
        node.data(wanted);
    };
    if (node.data("room")) {
      show(labelShape(node, name, pointedAt, ways, place) || {});
      continue;
    }
    const within = figureIn(node);
    const inside = Boolean(within && place([{ box: [0, 0, textWidth(within), font()] }], true));
    const texts =
      !figure || inside || (crowded && !pointedAt && !largest)
        ? [name]
        : [`${name}: ${figure}`, `${name}: ${short}`, short];
    const choices = texts.flatMap((label) => {
      const width = textWidth(label);
      const [across, down] = [size / 2 + width / 2 + 3, drop(size)];
      const beside = inside ? [] : [across, -across].map((dx) => [dx, 0]);
      const sides = [[0, down], ...beside, [0, -down]];
      return sides.map(([dx, dy]) => ({ label, dx, dy, box: [dx, dy, width, font()] }));
    });
    const needed = pointedAt || (largest && !inside);
    const named =
      needed || !crowded || printing || diameter >= ROOM_FOR_NAMES || node.hasClass("lit");
    const side = named && place(choices, needed || largest || nodes.length <= 20, needed);
    if (!inside) {
      show(side || {});
      continue;
    }
    if (!side) {
      show({ label: within, inside });
      continue;
    }
    // A figure in the patch and its name are one label of two lines, centred between them.
    const { dy } = side;
    const lines = [within, side.label];
    show({ label: (dy > 0 ? lines : lines.reverse()).join("\n"), inside, dy: dy / 2 });
  }
  cy.edges().forEach((edge) => {
    const [[x1, y1], [x2, y2]] = [centre(edge.source()), centre(edge.target())];
    const buried = Math.hypot(x2 - x1, y2 - y1) < diameter + 3;
    if (edge.data("buried") !== buried) edge.data({ buried });
  });
}

function sheet(crowded) {
  const px = 1 / cy.zoom();
  const edge = Math.min(2.5, 0.6 + diameter / 20);
  const sized = (share) => {
    const size = (node) => share * (node.data("size") ?? diameter) * px;
    return { width: size, height: size };
  };
  const rules = {
    node: {
      ...sized(1),
      "background-color": "data(fill)",
      "border-width": 0.6 * edge * px,
      "border-color": colours.plainEdge,
      label: "data(label)",
      color: colours.ink,
      "font-family": settings.font.replaceAll('"', ""),
      "font-size": (node) => (node.data("type") ?? 1) * font() * px,
      "font-weight": 600,
      "text-valign": "center",
      "text-wrap": "wrap",
      "text-max-width": 400 * px,
      "text-margin-x": (node) => (node.data("dx") ?? 0) * px,
      "text-margin-y": (node) => (node.data("dy") ?? 0) * px,
      "text-outline-color": "#fff",
      "text-outline-width": 2 * px,
      "text-outline-opacity": 0.85,
      "overlay-opacity": 0,
      "underlay-shape": "ellipse",
    },
    "node[?inside]": {
      "line-height": (node) => drop(node.data("size")) / font(),
      "text-outline-width": 1 * px,
    },
    "node.release": {
      "border-color": colours.releaseEdge,
      "border-width": edge * px,
      "z-index": 2,
    },
    "node.forbidden": {
      shape: "octagon",
      "border-color": colours.forbiddenEdge,
      "border-width": edge * px,
    },
    "node.left-out": { "border-style": "dashed" },
    "node.apart": { opacity: 0.45 },
    "node.buffer": sized(0.7),
    "node.exposed": {
      "outline-color": colours.outside,
      "outline-style": "dashed",
      "outline-width": edge * px,
      "outline-offset": 2 * edge * px,
    },
    "node.trapped": {
      shape: "round-rectangle",
      ...sized(0.9),
    },
    "node.traps": {
      "border-color": colours.trappedEdge,
      "border-style": "double",
      "border-width": 2.6 * edge * px,
    },
    "node.shaped": { ...sized(1), "text-outline-width": 1.2 * px, "font-weight": 500 },
    "node[?bare]": { "background-opacity": 0, "border-width": 0, "text-outline-width": 0 },
    "node[?spills]": { "text-outline-width": 2 * px, "z-index": 3 },
    "node.lit": {
      "underlay-color": colours.lit,
      "underlay-opacity": 0.6,
      "underlay-padding": (3 + diameter / 6) * px,
    },
    "node:selected, node.source": {
      "overlay-color": colours.selected,
      "overlay-opacity": 0.25,
      "overlay-shape": "ellipse",
      "overlay-padding": 6 * px,
      "z-index": 3,
    },
    "node[?bare]:selected": { "overlay-opacity": 0 },
    "node[?pointedAt]": { "z-index": 4 },
    edge: {
      width: (link) => link.data("width") * px,
      "line-color": colours.link,
      "target-arrow-color": colours.link,
      "curve-style": "straight",
      "overlay-opacity": 0,
    },
    // Cytoscape gives an arrow a least size in model units, which this scale undoes.
    "edge.one-way": {
      "target-arrow-shape": "triangle",
      "arrow-scale": (link) =>
        (Math.min(44, 12 + diameter) * px) / Math.max((link.data("width") * px * 13.37) ** 0.9, 29),
    },
    "edge.paired": { "curve-style": "bezier", "control-point-step-size": (diameter / 2) * px },
    "edge[?buried]": { display: "none" },
    "edge.made": {
      opacity: 0.55,
      events: "no",
      // Among hundreds, links from distance only hint at who is whose neighbour.
      ...(crowded && diameter < ROOM_FOR_NAMES && { width: px, "target-arrow-shape": "none" }),
    },
    "edge.between-parcels": { width: px, opacity: 0.45 },
    "edge.between-cells:unselected": { display: "none" },
    "edge.sterile-only": { "line-style": "dashed", "line-dash-pattern": [6 * px, 4 * px] },
    "edge:selected": {
      "line-color": colours.selected,
      "target-arrow-color": colours.selected,
      "z-index": 1,
    },
    core: {
      "active-bg-opacity": 0,
      "selection-box-color": colours.selected,
      "selection-box-opacity": 0.15,
    },
  };
  return Object.entries(rules).map(([selector, style]) => ({ selector, style }));
}

let applied = "";

export function restyle() {
  const room = spacing();
  // A large mark would hide the outline of a small plot.
  const outlined = cy.nodes(".shaped").nonempty();
  const largest = outlined
    ? Math.min(Math.max(0.2 * room, ROOM_FOR_NAMES), 48)
    : 48 * state.ui.scale;
  diameter = Math.round(Math.min(Math.max(0.58 * room, cy.nodes().length > 60 ? 7 : 15), largest));
  const crowded = cy.nodes().length > CROWD;
  cy.batch(() => {
    sizeMarks(crowded);
    placeLabels(crowded);
  });
  const wanted = `${diameter} ${cy.zoom()} ${crowded} ${font()}`;
  if (wanted !== applied) cy.style().fromJson(sheet(crowded)).update();
  applied = wanted;
}

/** What `read` finds while names are shown wherever they fit, as paper has no hover or zoom. */
export function whilePrinting(read) {
  [printing, hovered] = [true, null];
  const found = read();
  printing = false;
  return found;
}

let timer = null;
cy.on("zoom", () => {
  clearTimeout(timer);
  timer = setTimeout(restyle, cy.nodes().length > 100 ? 120 : 0);
});
cy.on("refit", restyle);

// Every patch of a small network has its name already.
cy.on("mouseover mouseout", "node", ({ type, target }) => {
  if (cy.nodes().length > CROWD && !target.hasClass("shaped"))
    hover(type === "mouseover" ? target : null);
});

export function hover(node) {
  if (node === hovered) return;
  hovered = node;
  clearTimeout(timer);
  timer = setTimeout(restyle, 60);
}
