"""A scenario as the fragment of a link: `s1.`, then its JSON, deflated, in URL-safe base64.

`s1.` names that wrapping. The JSON inside has its own version, and migrates as a file does.
"""

import base64
import json
import zlib

from ..errors import InputError
from ..scenario import Scenario
from ..scenario.limits import MAX_LINK_CHARACTERS, MAX_UNPACKED_LINK_BYTES
from ..text import msg
from .files import loads

_PREFIX = "s1."


def pack(scenario: Scenario) -> str:
    """The fragment, without the map image and the records. Raises InputError if it is too long."""
    data = scenario.model_copy(update={"backdrop": None, "records": None}).to_json()
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":")).encode()
    fragment = _PREFIX + base64.urlsafe_b64encode(zlib.compress(text)).decode().rstrip("=")
    if len(fragment) > MAX_LINK_CHARACTERS or len(text) > MAX_UNPACKED_LINK_BYTES:
        raise InputError(
            msg(
                "This scenario is too large for a link: it takes {count:,} characters, and the "
                "limit is {most:,}. Save it, and send the file.",
                count=len(fragment),
                most=MAX_LINK_CHARACTERS,
            )
        )
    return fragment


def unpack(fragment: str) -> Scenario:
    """The scenario in a fragment. Raises InputError."""
    if not fragment.startswith(_PREFIX):
        raise InputError(msg("This link holds no scenario, or comes from a newer SIT Planner."))
    if len(fragment) > MAX_LINK_CHARACTERS:
        raise InputError(
            msg("This link is past the limit of {most:,} characters.", most=MAX_LINK_CHARACTERS)
        )
    damaged = InputError(
        msg("This link is damaged or cut short. Ask for it again, or for the file.")
    )
    inflater = zlib.decompressobj()
    try:
        packed = base64.urlsafe_b64decode(fragment.removeprefix(_PREFIX) + "===")
        text = inflater.decompress(packed, MAX_UNPACKED_LINK_BYTES + 1)
    except (ValueError, zlib.error):
        raise damaged from None
    if len(text) > MAX_UNPACKED_LINK_BYTES:
        raise InputError(
            msg("This link unpacks to over {size} MB.", size=MAX_UNPACKED_LINK_BYTES // 2**20)
        )
    if not inflater.eof:
        raise damaged
    return loads(text, msg("The link"))
