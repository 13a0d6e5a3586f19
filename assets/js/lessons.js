// Steps through a guided example.

import { action, button, byId, el, settings } from "./dom.js";
import { fieldAt } from "./fields.js";
import { revealOnceSettled } from "./results/reveal.js";
import { open, setUi, watch } from "./state.js";
import { msg } from "./language/text.js";

const LEADS = { try: msg("Try it."), answer: msg("The answer.") };

function go(index, step, { quietly = true } = {}) {
  const { work, tab, show, field } = settings.lessons[index].steps[step];
  open({ pins: [], ...work }, "", { quietly });
  setUi({ lesson: { index, step }, tab });
  if (show) revealOnceSettled(show);
  else byId(`panel-${tab}`).scrollTo(0, 0);
  if (field)
    requestAnimationFrame(() => fieldAt(field).element.scrollIntoView({ block: "center" }));
}

action("lesson", (index) => go(index, 0, { quietly: false }));

watch(
  (work, ui) => [ui.lesson],
  (work, { lesson }) => {
    const { kind, field } = settings.lessons[lesson?.index]?.steps[lesson.step] ?? {};
    byId("page").classList.toggle("in-lesson", Boolean(lesson));
    byId("page").classList.toggle("needs-settings", Boolean(field));
    document.querySelector(".field.asked")?.classList.remove("asked");
    if (field) fieldAt(field).element.classList.add("asked");
    if (!lesson) return byId("lesson").replaceChildren();
    const { index, step } = lesson;
    const { title, steps } = settings.lessons[index];
    const last = step === steps.length - 1;
    const close = () => setUi({ lesson: null });
    const next = button(
      last ? msg("Done") : kind === "try" ? msg("Show the answer") : msg("Next"),
      last ? close : () => go(index, step + 1),
      {
        className: "primary",
      },
    );
    byId("lesson").replaceChildren(
      el(
        "h3",
        {},
        msg("{title} ({number} of {count})", { title, number: step + 1, count: steps.length }),
      ),
      el("p", {}, LEADS[kind] && el("strong", {}, LEADS[kind], " "), steps[step].text),
      el(
        "div",
        { className: "row" },
        next,
        step > 0 && button(msg("Previous"), () => go(index, step - 1)),
        !last && button(msg("Close"), close),
      ),
    );
    return next.focus();
  },
);
