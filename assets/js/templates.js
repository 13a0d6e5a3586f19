// Networks of a regular shape and any size.

import { act, action, byId, notify, settings } from "./dom.js";
import { hasBadField } from "./fields.js";
import { emptyScenario, open, setIn, state } from "./state.js";
import { msg } from "./language/text.js";

const SPACING = 200;
const range = (count) => Array.from({ length: Math.max(count, 0) }, (_, i) => i);

function circle(count, least) {
  const radius = Math.max(least, (SPACING * count) / (2 * Math.PI));
  return range(count).map((i) =>
    [Math.sin, Math.cos].map((wave) => radius * wave((2 * Math.PI * i) / count)),
  );
}

const SHAPES = {
  chain: ({ count }) => SHAPES.grid({ rows: 1, columns: count }),
  ring: ({ count }) => ({
    points: circle(count, SPACING / 2),
    pairs: range(count > 2 ? count : count - 1).map((i) => [i, (i + 1) % count]),
  }),
  star: ({ count }) => ({
    points: [[0, 0], ...circle(count - 1, SPACING)],
    pairs: range(count - 1).map((i) => [0, i + 1]),
  }),
  grid: ({ rows, columns }) => ({
    points: range(rows * columns).map((i) => [
      SPACING * (i % columns),
      -SPACING * Math.floor(i / columns),
    ]),
    pairs: range(rows * columns).flatMap((i) =>
      [(i + 1) % columns && [i, i + 1], i + columns < rows * columns && [i, i + columns]].filter(
        Boolean,
      ),
    ),
  }),
};

const nameOf = (shape, count) =>
  ({
    chain: msg("A chain of {count}", { count }),
    ring: msg("A ring of {count}", { count }),
    star: msg("A star of {count}", { count }),
    grid: msg("A grid of {count}", { count }),
  })[shape];

action("create-template", () => {
  if (hasBadField(byId("template"))) return;
  const usual = Object.fromEntries(
    [...byId("template").querySelectorAll("[data-field]")]
      .map(({ dataset }) => JSON.parse(dataset.field))
      .map((spec) => [spec.key, spec.default]),
  );
  const { shape = "chain", rate, ...size } = { ...usual, ...state.ui.template };
  act("close-dialog");
  if (shape === "grid" && size.rows * size.columns > settings.limits.patches) {
    notify(msg("A network can have at most {most} patches.", { most: settings.limits.patches }), {
      error: true,
    });
    return;
  }
  const { points, pairs } = SHAPES[shape](size);
  const {
    patches,
    links,
    kernel,
    flight_distance,
    cell_size,
    surroundings,
    target,
    release_sites,
    positions_locked,
    programme,
    backdrop,
    records,
    name,
    description,
    ...species
  } = state.work.scenario;
  open({
    scenario: {
      ...emptyScenario(),
      ...species,
      defaults: setIn(species.defaults, ["protected"], undefined),
      name: nameOf(shape, points.length),
      patches: points.map(([x, y], i) => ({
        id: String(i + 1),
        x: Math.round(x),
        y: Math.round(y),
      })),
      links: pairs.map(([from, to]) => ({
        from: String(from + 1),
        to: String(to + 1),
        rate,
        two_way: true,
      })),
    },
  });
});
