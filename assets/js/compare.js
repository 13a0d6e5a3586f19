// Pinned scenarios.

import { areas } from "./areas.js";
import { action, button, byId, el, settings } from "./dom.js";
import { attempt, marked, valueIn } from "./edits.js";
import { scenarioToSend } from "./files.js";
import { edit, open, setIn, state, watch } from "./state.js";
import { msg } from "./language/text.js";

areas.compare.applies = (work) => work.pins.length > 0;

function withPins(...added) {
  const pins = [...state.work.pins];
  for (const { name, scenario } of added) {
    let unique = name;
    for (let count = 2; pins.some((pin) => pin.name === unique); count += 1)
      unique = `${name} (${count})`;
    pins.push({ name: unique, scenario, placed: state.work.placed });
  }
  if (pins.length > settings.limits.pins)
    throw new Error(
      msg("At most {most} scenarios can be pinned. Remove one first.", {
        most: settings.limits.pins,
      }),
    );
  return pins;
}

action("pin", () => {
  const scenario = scenarioToSend();
  if (scenario)
    attempt(() => edit({ pins: withPins({ name: scenario.name || msg("Pinned"), scenario }) }));
});

action("pin-traps", () =>
  attempt(() => {
    const scenario = scenarioToSend();
    if (!scenario) return;
    if (!scenario.patches.some((patch) => valueIn(patch, "trapped")))
      throw new Error(msg("Set traps in some patches first, with the Trap tool."));
    const bare = {
      ...scenario,
      patches: scenario.patches.map((patch) => marked(patch, "trapped", false)),
    };
    edit({
      pins: withPins(
        { name: msg("Without traps"), scenario: bare },
        { name: msg("With traps"), scenario },
      ),
      view: setIn(state.work.view, ["compare", "same_rates"], true),
    });
  }),
);

watch(
  (work) => [work.pins],
  ({ pins }) => {
    const row = (pin, index) => {
      const rename = ({ target }) =>
        edit({ pins: pins.with(index, { ...pin, name: target.value.trim() || pin.name }) });
      return el(
        "div",
        { className: "row" },
        el("input", {
          type: "text",
          value: pin.name,
          onchange: rename,
          "aria-label": msg("Name of pin {number}", { number: index + 1 }),
        }),
        button(
          msg("Open"),
          () => open({ scenario: pin.scenario, placed: pin.placed ?? {}, view: state.work.view }),
          { "aria-label": msg("Open {name}", { name: pin.name }) },
        ),
        button(msg("Remove"), () => edit({ pins: pins.toSpliced(index, 1) }), {
          "aria-label": msg("Remove {name}", { name: pin.name }),
        }),
      );
    };
    byId("pins").replaceChildren(...pins.map(row));
  },
);
