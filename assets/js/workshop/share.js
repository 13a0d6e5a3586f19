// The Share dialog: the link, at an address that others can open, and its QR code.

import { act, action, notify } from "../dom.js";
import { scenarioToSend } from "../files.js";
import { errand } from "../tasks.js";
import { msg } from "../language/text.js";
import { element } from "../scenario/work.js";
import { lessonFragment } from "./lesson-link.js";

const box = /** @type {HTMLTextAreaElement} */ (element("share-link"));
const code = /** @type {HTMLImageElement} */ (element("share-code"));
const room = element("share-room").dataset.address;
const isLocal =
  !room && /^(127\.[\d.]+|0\.0\.0\.0|(.*\.)?localhost|\[::1\])$/.test(location.hostname);

action("share", async () => {
  const address = room || location.origin + location.pathname;
  const lesson = lessonFragment();
  const result = scenarioToSend() && (await errand("share", { address, lesson }));
  if (!result) return;
  element("share").classList.toggle("of-a-lesson", Boolean(lesson));
  box.value = result.data.link;
  code.hidden = isLocal || !result.data.code;
  if (!code.hidden) code.src = result.data.code;
  element("share-too-large").hidden = isLocal || !code.hidden;
  element("share-local").hidden = !isLocal;
  act("open-dialog", "share");
  box.select();
});

action("copy-link", async () => {
  box.select();
  // The clipboard API exists only on HTTPS and localhost, and a workshop's server may be neither.
  const copied = await (navigator.clipboard?.writeText(box.value).then(
    () => true,
    () => false,
  ) ?? document.execCommand("copy"));
  if (!copied) return;
  act("close-dialog");
  notify(msg("The link is copied."));
});
