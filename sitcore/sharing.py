"""A scenario as the fragment of a link: `s1.`, then its JSON, deflated, in URL-safe base64."""

import base64
import json
import zlib

from .errors import InputError
from .files import loads
from .limits import MAX_LINK_CHARACTERS, MAX_UNPACKED_LINK_BYTES
from .scenario import Scenario

_PREFIX = "s1."


def pack(scenario: Scenario) -> str:
    """The fragment, without the scenario's map image. Raises InputError if it is too long."""
    data = {key: value for key, value in scenario.to_json().items() if key != "backdrop"}
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":")).encode()
    fragment = _PREFIX + base64.urlsafe_b64encode(zlib.compress(text)).decode().rstrip("=")
    if len(fragment) > MAX_LINK_CHARACTERS or len(text) > MAX_UNPACKED_LINK_BYTES:
        raise InputError(
            f"This scenario is too large for a link: it takes {len(fragment):,} characters, and "
            f"the limit is {MAX_LINK_CHARACTERS:,}. Save it, and send the file."
        )
    return fragment


def unpack(fragment: str) -> Scenario:
    """The scenario in a fragment. Raises InputError."""
    if not fragment.startswith(_PREFIX):
        raise InputError("This link holds no scenario, or comes from a newer SIT Planner.")
    if len(fragment) > MAX_LINK_CHARACTERS:
        raise InputError(f"This link is past the limit of {MAX_LINK_CHARACTERS:,} characters.")
    damaged = InputError("This link is damaged or cut short. Ask for it again, or for the file.")
    inflater = zlib.decompressobj()
    try:
        packed = base64.urlsafe_b64decode(fragment.removeprefix(_PREFIX) + "===")
        text = inflater.decompress(packed, MAX_UNPACKED_LINK_BYTES + 1)
    except (ValueError, zlib.error):
        raise damaged from None
    if len(text) > MAX_UNPACKED_LINK_BYTES:
        raise InputError(f"This link unpacks to over {MAX_UNPACKED_LINK_BYTES // 2**20} MB.")
    if not inflater.eof:
        raise damaged
    return loads(text, "The link")
