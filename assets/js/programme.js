// The Programme tab's offers: take this multiple, or this many sites.

import { onPlotClick } from "./areas.js";
import { act, action } from "./dom.js";
import { write } from "./fields.js";

action("use-multiple", (multiple) =>
  write(["scenario", "programme", "multiple"], Number(multiple.toPrecision(3))),
);
action("use-sites", (count) => write(["scenario", "programme", "sites"], count));
onPlotClick("trade-off", ({ customdata }) => act("use-multiple", customdata));
