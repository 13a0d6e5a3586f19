"""The HTML around the page, which also says so if the page cannot start."""

import json
from html import escape

from sitcore.text import language, local, locale, msg
from sitcore.text.catalogue import for_scripts

from .hosting.tiles import base_map

# start/boot.js names the cause. The last shows by itself after a while, even if no script runs.
_TROUBLES = {
    "browser": msg(
        "SIT Planner cannot start, as this browser is too old. Use Chrome or Edge 120, Firefox "
        "121, Safari 16.4, or a later one."
    ),
    "download": msg(
        "A part of SIT Planner could not be loaded. Check the connection, and reload the page."
    ),
    "fault": msg("SIT Planner met a fault and could not start. Reload the page."),
    "slow": msg(
        "SIT Planner has not started. If the connection is not just slow, reload the page."
    ),
}
_NO_SCRIPTS = msg("SIT Planner needs JavaScript.")
_STYLE = """
#trouble p { display: none; position: fixed; z-index: 99; inset: 0 0 auto; margin: 0;
  padding: 14px 20px; background: #fdf1f0; color: #a92a22; font: 600 16px sans-serif }
#trouble p.shown { display: block }
body:has(#page.started) #trouble p { inset: auto 0 0 }
#trouble p.slow { visibility: hidden; animation: appear 0s 20s forwards }
@keyframes appear { to { visibility: visible } }
"""


def document(assets: str, **parts: str) -> str:
    """`parts` are Dash's own pieces of the page, and `assets` is the address of that folder."""
    troubles = "".join(
        f'<p id="trouble-{key}" class="{"slow shown" * (key == "slow")}">{escape(local(text))}</p>'
        for key, text in _TROUBLES.items()
    )
    catalogue, tiles = (
        json.dumps(data).replace("<", "\\u003c")
        for data in (for_scripts(language(), locale()), base_map())
    )
    return f"""<!DOCTYPE html>
<html lang="{language().replace("_", "-")}">
<head>{parts["metas"]}<title>{parts["title"]}</title>
<link rel="icon" href="{assets}icons/logo.svg">
<script src="{assets}js/start/boot.js"></script>
<style>{_STYLE}</style>{parts["css"]}</head>
<body><div id="trouble" role="alert">{troubles}</div>{parts["app_entry"]}
<noscript>{escape(local(_NO_SCRIPTS))}</noscript>
<script type="application/json" id="catalogue">{catalogue}</script>
<script type="application/json" id="base-map-settings">{tiles}</script>
{parts["config"]}{parts["scripts"]}{parts["renderer"]}
<script type="module" src="{assets}js/main.js"></script>
</body>
</html>"""
