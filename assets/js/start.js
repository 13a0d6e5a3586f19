// Loads every module, then opens the first work: a link's, the autosave, or an example.

import "./areas.js";
import "./canvas/backdrop.js";
import "./canvas/base-map.js";
import "./canvas/draw.js";
import "./canvas/gestures.js";
import "./canvas/legend.js";
import "./canvas/menu.js";
import "./canvas/outlines.js";
import "./compare.js";
import "./continuous.js";
import "./field-data.js";
import "./fields.js";
import "./goal.js";
import "./headline.js";
import "./importer.js";
import "./inspector.js";
import "./keys.js";
import "./lessons.js";
import "./lock.js";
import "./plan.js";
import "./programme.js";
import "./report.js";
import "./shell.js";
import "./sites.js";
import "./species.js";
import "./tables.js";
import "./templates.js";
import { restore } from "./autosave.js";
import { settings } from "./dom.js";
import { openFiles, openLink } from "./files.js";
import { begin, newWork } from "./state.js";
import { onUpload } from "./uploads.js";

begin((await restore()) ?? newWork({ scenario: settings.firstExample }));
addEventListener("hashchange", openLink);
await openLink();
onUpload(openFiles);
