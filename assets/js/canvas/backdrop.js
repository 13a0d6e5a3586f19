// The user's own map under the drawing.

import { act, action, byId, chooseFiles, el, loadImage, notify, readAsDataUrl } from "../dom.js";
import { attempt, setScenario } from "../edits.js";
import { fieldAt, hasBadField } from "../fields.js";
import { hasPosition, metresOf, positionAt } from "../positions.js";
import { setIn, setUi, state, watch } from "../state.js";
import { stretch } from "./gestures.js";
import { cy, metresPerPixel, metresToScreen, pointOf, screenToMetres, stage } from "./view.js";
import { msg } from "../language/text.js";

// Plenty for a screen, and small enough to travel in the scenario file.
const MOST_PIXELS = 2400;
const MOST_BYTES = 3_000_000;

export const picture = el("img", { alt: "", hidden: true, draggable: false });
byId("backdrop").append(picture);

const backdrop = () => state.work?.scenario.backdrop;
const setBackdrop = (value, gesture, more) =>
  setScenario({ ...setIn(state.work.scenario, ["backdrop"], value), ...more }, gesture);

function corners() {
  const { x, y } = metresOf(backdrop());
  const [across, up] = [
    backdrop().width / 2,
    (backdrop().width * picture.naturalHeight) / picture.naturalWidth / 2,
  ];
  return [
    { x: x - across, y: y + up },
    { x: x + across, y: y - up },
  ];
}

/** The corners that a fit should include: the map's, while there is little drawn on it. */
export async function backdropCorners(always = false) {
  if (!backdrop() || (!always && state.work.scenario.patches.length > 2)) return [];
  await picture.decode().catch(() => {});
  return backdrop() && picture.naturalWidth ? corners() : [];
}

/** Where the map lies on the stage, or null. */
export function backdropBox() {
  if (!backdrop() || !picture.naturalWidth) return null;
  const [from, to] = corners().map(metresToScreen);
  return { ...from, width: to.x - from.x, height: to.y - from.y, opacity: backdrop().opacity };
}

function place() {
  const box = backdropBox();
  picture.hidden = !box;
  if (box)
    picture.style.cssText = `opacity:${box.opacity};transform:translate(${box.x}px,${box.y}px) scale(${box.width / picture.naturalWidth})`;
}

picture.addEventListener("load", place);
cy.on("viewport refit", place);
watch(
  (work) => [work.scenario.backdrop],
  () => {
    if (backdrop() && picture.src !== backdrop().image) picture.src = backdrop().image;
    place();
  },
);

async function bitmap(file) {
  const url = await readAsDataUrl(file);
  const image = await loadImage(url);
  const scale = Math.min(1, MOST_PIXELS / Math.max(image.naturalWidth, image.naturalHeight));
  if (scale === 1 && file.size < MOST_BYTES && /^data:image\/(png|jpeg|webp);/.test(url))
    return { url, image };
  const canvas = el("canvas", {
    width: Math.round(image.naturalWidth * scale),
    height: Math.round(image.naturalHeight * scale),
  });
  const context = Object.assign(canvas.getContext("2d"), { fillStyle: "#fff" });
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return { url: canvas.toDataURL("image/jpeg", 0.85), image };
}

action("choose-backdrop", async () => {
  const [file] = await chooseFiles({ accept: "image/*" });
  const found = await bitmap(file).catch(() => null);
  if (!found)
    return notify(
      msg("{name} is not an image that this browser can read. Try PNG or JPEG.", {
        name: file.name,
      }),
      {
        error: true,
      },
    );
  const pixels = Math.min(
    cy.width(),
    (cy.height() * found.image.naturalWidth) / found.image.naturalHeight,
  );
  const centre = positionAt(screenToMetres({ x: cy.width() / 2, y: cy.height() / 2 }));
  setBackdrop({
    image: found.url,
    width: Number((pixels * metresPerPixel()).toPrecision(3)),
    ...centre,
    opacity: 0.7,
  });
  return act("tool", "measure");
});

action("remove-backdrop", () => {
  setBackdrop(undefined);
  act("tool", "select");
});

let grip = null;
let marks = [];

stage.addEventListener("pointerdown", (event) => {
  if (state.ui.tool !== "map" || !backdrop() || !byId("network").contains(event.target)) return;
  grip = {
    at: screenToMetres(pointOf(event)),
    centre: metresOf(backdrop()),
    gesture: `map ${event.timeStamp}`,
  };
});
addEventListener("pointerup", () => (grip = null));
addEventListener("pointermove", (event) => {
  if (state.ui.tool === "measure" && marks.length === 1)
    stretch(metresToScreen(marks[0]), pointOf(event));
  if (!grip) return;
  const { x, y } = screenToMetres(pointOf(event));
  const centre = positionAt({ x: grip.centre.x + x - grip.at.x, y: grip.centre.y + y - grip.at.y });
  setBackdrop({ ...backdrop(), ...centre }, grip.gesture);
});

watch(
  (work, ui) => [ui.tool],
  () => (marks = []),
);

const apart = ([a, b]) => Math.hypot(a.x - b.x, a.y - b.y);

cy.on("tap", ({ renderedPosition }) => {
  if (state.ui.tool !== "measure" || !backdrop()) return;
  marks = [...marks.slice(0, marks.length % 2), screenToMetres(renderedPosition)];
  if (marks.length < 2) return;
  stretch(null);
  if (apart(marks) < 5 * metresPerPixel()) return;
  setUi({ measure: { patches: false } });
  // After the tap's own click, which would otherwise land in the dialog.
  setTimeout(() => {
    act("open-dialog", "measure");
    fieldAt("ui.measure.distance").input.focus();
  });
});

action("apply-scale", () => {
  const { distance, patches: withPatches } = state.ui.measure;
  if (!distance) fieldAt("ui.measure.distance").flag(msg("Type the distance in metres."));
  if (hasBadField(byId("measure"))) return;
  const [pivot, factor] = [marks[0], distance / apart(marks)];
  const scaled = (place) => {
    const { x, y } = metresOf(place);
    return {
      ...place,
      ...positionAt({ x: pivot.x + (x - pivot.x) * factor, y: pivot.y + (y - pivot.y) * factor }),
    };
  };
  const patches = state.work.scenario.patches.map((patch) =>
    withPatches && hasPosition(patch) ? scaled(patch) : patch,
  );
  act("close-dialog");
  attempt(() =>
    setBackdrop({ ...scaled(backdrop()), width: backdrop().width * factor }, null, { patches }),
  );
  act("tool", "select");
  cy.emit("wantfit", [true]);
});
