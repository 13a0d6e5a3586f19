// What each patch and link should look like, as plain data.

import { settings } from "../dom.js";
import { hasMark, isLeftOut, valueIn } from "../edits.js";
import { brief } from "../numbers.js";
import { inProgramme } from "../programme/settings.js";
import { linkKey, lookUp, state } from "../state.js";
import { msg } from "../language/text.js";
import { landOf } from "./land.js";
import { shortened } from "./lettering.js";

const { colours } = settings;
const ALL_LINKS_UP_TO = 60;
const LINKS_A_PATCH = 2.5;

const percent = (value) => msg("{value}%", { value: brief(value) });

function shade(share, ramp = settings.ramp) {
  const position = Math.min(Math.max(share, 0), 1) * (ramp.length - 1);
  const low = Math.min(Math.floor(position), ramp.length - 2);
  const channel = (hex, i) => parseInt(hex.slice(1 + 2 * i, 3 + 2 * i), 16);
  const mix = (i) =>
    Math.round(
      channel(ramp[low], i) +
        (position - low) * (channel(ramp[low + 1], i) - channel(ramp[low], i)),
    );
  return `rgb(${[0, 1, 2].map(mix)})`;
}

/** By the programme, or else by the least daily plan; out of reach, the most that can be. */
export function percentRemoved(ui) {
  const { reached, reached_in_buffer, reachable } = outcomeOf(ui) ?? {};
  const shares = Object.entries({ ...reachable, ...reached, ...reached_in_buffer });
  return Object.fromEntries(
    shares.map(([id, share]) => [id, Math.floor(1000 * share + 1e-6) / 10]),
  );
}

/** The values that colour the patches, with their range; null when roles do. */
export function colouring({ colour, result, carried, preview, frame }) {
  if (frame !== undefined && carried?.replay) {
    const left = Object.entries(carried.replay.left).map(([id, days]) => [id, days[frame]]);
    return { kind: "replay", values: Object.fromEntries(left), low: 0, high: 100 };
  }
  if (colour === "role" || preview) return null;
  const planned = result?.plan.status === "optimal" ? result.plan.releases : undefined;
  const own = {
    releases: planned,
    hectare: carried?.programme.per_hectare_week,
    ratio: carried?.ratio,
    removed: percentRemoved({ result, carried }),
  };
  const values = (colour in own ? own[colour] : result?.readings[colour]) ?? {};
  const known = Object.values(values).filter((value) => value !== null);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  return { kind: colour, values, low, high, empty: !known.length };
}

export function outcomeOf({ result, carried }) {
  const { scenario } = state.work;
  const ofThePeakAlone = scenario.season && inProgramme(scenario);
  return carried?.programme ?? (ofThePeakAlone ? undefined : result?.plan);
}

function released({ carried, frame }) {
  const phase = carried?.replay?.phase?.[frame];
  return phase === undefined ? carried?.onMap : (carried.programme.phases[phase]?.batch ?? {});
}

export function patchLooks({ scenario }, ui) {
  const { preview, result, limiting } = ui;
  const releases =
    preview?.releases ?? (inProgramme(scenario) ? released(ui) : result?.plan.releases);
  const { shapes } = landOf(scenario);
  const most = Math.max(...Object.values(releases ?? {}));
  const top = most > 0 && Object.keys(releases).find((id) => releases[id] === most);
  const lit = new Set(
    preview
      ? preview.sites
      : [...(outcomeOf(ui)?.blocking ?? []), ...(limiting ? (result?.plan.limiting ?? []) : [])],
  );
  const scale = colouring(ui);
  const exposed = new Set(result?.exposed.length < scenario.patches.length ? result.exposed : []);
  const inPercent = ["removed", "replay"].includes(scale?.kind);
  return scenario.patches.map((patch) => {
    const release = lookUp(releases, patch.id);
    const forbidden = hasMark(patch, "forbidden");
    const trapped = preview ? preview.trapped.includes(patch.id) : valueIn(patch, "trapped");
    const role = forbidden ? "forbidden" : release ? "release" : trapped ? "trapped" : "plain";
    const buffer = scenario.target && !hasMark(patch, "protected");
    const value = scale ? lookUp(scale.values, patch.id) : role === "release" ? release : undefined;
    // Values that differ only by the solver's rounding get one shade.
    const even = scale && scale.high - scale.low <= 1e-4 * scale.high;
    const known = value !== undefined && value !== null;
    const shaped = shapes.has(patch.id);
    const largest = known && !scale && patch.id === top;
    const figure = known
      ? inPercent
        ? percent(scale.kind === "replay" ? Math.round(value) : value)
        : brief(value)
      : "";
    return {
      id: patch.id,
      classes: [
        role,
        trapped && "traps",
        !preview && isLeftOut(patch) && "left-out",
        result?.leftOut.includes(patch.id) && "apart",
        buffer && "buffer",
        shaped && "shaped",
        !shaped && exposed.has(patch.id) && "exposed",
        lit.has(patch.id) && "lit",
      ]
        .filter(Boolean)
        .join(" "),
      fill: !scale
        ? shaped && role === "release"
          ? shade(release / most, settings.releaseRamp)
          : colours[buffer && role === "release" ? "buffer" : role]
        : known
          ? shade(even ? 0.5 : (value - scale.low) / (scale.high - scale.low))
          : colours.plain,
      release: release ?? 0,
      figure,
      short: known && !inPercent ? shortened(value) : figure,
      largest,
      priority: (largest ? 1e31 : 0) + (lit.has(patch.id) ? 1e30 : 0) + (known ? 1 + value : 0),
    };
  });
}

const reverseKey = (link) => linkKey({ from: link.to, to: link.from });
const strength = (link) => Math.max(link.rate, link.sterile_rate ?? 0);

/** The strongest of very many links. Two opposite ones become one line, as arrows would only clutter. */
function thinned(links, most, chosen) {
  const keys = links.map(linkKey);
  const [all, seen, ranked] = [new Set(keys), new Set(), []];
  const rank = links.map((link, i) => (chosen.has(keys[i]) ? Number.MAX_VALUE : strength(link)));
  for (const i of [...links.keys()].sort((a, b) => rank[b] - rank[a])) {
    const reverse = reverseKey(links[i]);
    if (seen.has(reverse)) continue;
    seen.add(keys[i]);
    ranked.push({ ...links[i], merged: all.has(reverse) && !chosen.has(keys[i]) });
  }
  // Each patch keeps its strongest link, so that none looks cut off.
  const kept = new Set(
    new Map(
      ranked.toReversed().flatMap((link) => [
        [link.from, link],
        [link.to, link],
      ]),
    ).values(),
  );
  for (const link of ranked) if (kept.size < most) kept.add(link);
  return [...kept];
}

let last = { key: [] };

/** The lines to draw, the links that they stand for, and how many links there are in all. */
export function linkLooks({ scenario }, { result, selection }) {
  const kernel = (scenario.kernel || scenario.flight_distance) && result?.kernel;
  // Ranking many thousands of links is too slow to repeat at each click.
  const { side, shapes } = landOf(scenario);
  const key = [scenario.links, scenario.patches.length, kernel, selection.links.join(), side];
  if (!kernel && key.every((part, i) => part === last.key[i])) return last.found;

  const ids = new Set(scenario.patches.map((patch) => patch.id));
  const listed = new Set(
    kernel
      ? scenario.links.flatMap((link) => [linkKey(link), link.two_way && reverseKey(link)])
      : [],
  );
  const made = (kernel?.links ?? [])
    .map(([from, to, rate]) => ({ from, to, rate, made: true }))
    .filter((link) => ids.has(link.from) && ids.has(link.to) && !listed.has(linkKey(link)));
  const [most, chosen] = [
    Math.max(ALL_LINKS_UP_TO, Math.ceil(LINKS_A_PATCH * ids.size)),
    new Set(selection.links),
  ];
  const many = scenario.links.length > most;
  const links = [
    ...(many ? thinned(scenario.links, most, chosen) : scenario.links),
    ...thinned(made, most, chosen),
  ];

  const [keys, top] = [
    new Set(links.map(linkKey)),
    Math.max(scenario.links.length ? 0.05 : 1e-9, ...links.map(strength)),
  ];
  const crowded = many || links.length > ALL_LINKS_UP_TO;
  const looks = links.map((link) => ({
    key: linkKey(link),
    source: link.from,
    target: link.to,
    width: (crowded ? 0.6 : 1) + (crowded ? 3 : 4.5) * Math.sqrt(strength(link) / top),
    classes: [
      !link.two_way && !link.merged && !(link.made && shapes.size) && "one-way",
      link.made && shapes.size && "between-parcels",
      !link.two_way && keys.has(reverseKey(link)) && "paired",
      link.made && "made",
      side && "between-cells",
      !link.rate && "sterile-only",
    ]
      .filter(Boolean)
      .join(" "),
  }));
  // A kernel's count is of directions, so there a two-way link counts twice.
  const drawn =
    links.length + links.filter((link) => link.merged || (kernel && link.two_way)).length;
  last = { key, found: { looks, drawn, total: kernel ? kernel.count : scenario.links.length } };
  return last.found;
}
