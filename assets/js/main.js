// Starts the page once Dash has drawn it. Each module then wires its own part.

import "./uploads.js";
import { buildStillParts } from "./results/still.js";

const ready = () =>
  document.getElementById("network")?._cyreg?.cy && window.dash_clientside?.set_props;
while (!ready()) await new Promise((resolve) => setTimeout(resolve, 15));

buildStillParts();
// Imported only now, since the modules look for their elements as they load.
await import("./start.js");
