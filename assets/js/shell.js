// Tabs, menus and dialogs.

import { action, all, byId } from "./dom.js";
import { inProgramme } from "./programme/settings.js";
import { setUi, state, watch } from "./state.js";

const tabs = all("[role=tab]");
const menus = all("details.menu");

for (const tab of tabs) {
  tab.addEventListener("click", () => {
    setUi({ tab: tab.dataset.tab });
    // On a tablet the results lie under the canvas.
    if (tab.getBoundingClientRect().top > 0.7 * innerHeight)
      scrollBy({ top: 0.5 * innerHeight, behavior: "smooth" });
  });
  tab.addEventListener("keydown", (event) => {
    const shown = tabs.filter((other) => !other.hidden);
    const index = shown.indexOf(tab);
    const to = { ArrowRight: index + 1, ArrowLeft: index - 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    shown.at(to % shown.length).focus();
    shown.at(to % shown.length).click();
  });
}

watch(
  (work, ui) => [ui.tab, inProgramme(work.scenario)],
  (work, ui) => {
    // In a field programme, Track takes the place of Sites, which then lies behind What if.
    const field = inProgramme(work.scenario);
    if (!field && ui.tab === "track") setUi({ tab: "duration" });
    const selected = field && ui.tab === "sites" ? "what-if" : ui.tab;
    for (const tab of tabs) {
      const name = tab.dataset.tab;
      tab.hidden = name === (field ? "sites" : "track");
      tab.setAttribute("aria-selected", name === selected);
      tab.tabIndex = name === selected ? 0 : -1;
      byId(tab.getAttribute("aria-controls")).classList.toggle("shown", name === ui.tab);
    }
  },
);

watch(
  (work) => [work],
  (work) => {
    document.title = work.scenario.name ? `${work.scenario.name} – SIT Planner` : "SIT Planner";
    document.querySelector("[data-action=undo]").disabled = !state.past.length;
    document.querySelector("[data-action=redo]").disabled = !state.future.length;
    byId("page").classList.toggle("no-patches", !work.scenario.patches.length);
    byId("page").classList.toggle("has-map", Boolean(work.scenario.backdrop));
    byId("page").classList.add("started");
  },
);

// On a narrow screen the header wraps, and a menu may then lie at its left edge.
for (const menu of menus)
  menu.addEventListener("toggle", () => {
    const items = menu.querySelector(".menu-items");
    items.style.translate = "";
    const { left } = items.getBoundingClientRect();
    if (menu.open && left < 8) items.style.translate = `${8 - left}px`;
  });
document.addEventListener("click", (event) => {
  for (const menu of menus) {
    const stays = menu.contains(event.target) && event.target.closest("summary, .field");
    if (!stays) menu.open = false;
  }
});
document.addEventListener("keydown", (event) => {
  const menu = event.key === "Escape" && menus.find((other) => other.open);
  if (menu) {
    menu.open = false;
    menu.firstChild.focus();
  }
});

// An error is about what was just tried, so the next change or tab leaves it behind.
watch(
  (work, ui) => [work, ui.tab],
  () => document.querySelector("#notices .error:not(.lasting)")?.remove(),
);

for (const dialog of all("#template, #measure")) {
  dialog.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("input")) return;
    event.preventDefault();
    dialog.querySelector(".primary").click();
  });
}

action("show-tab", (tab) => {
  setUi({ tab });
  queueMicrotask(() => byId(`panel-${tab}`).focus());
});
action("widen", () => byId("page").classList.toggle("wide"));
action("open-dialog", (id) => byId(id).showModal());
action("close-dialog", () => all("dialog[open]").forEach((dialog) => dialog.close()));
