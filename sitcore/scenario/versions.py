"""The versions of the scenario's format, and the steps that bring an older one up to date."""

from collections.abc import Callable, Mapping
from typing import Any

from ..errors import InputError
from ..text import at, either, msg, shown

FORMAT = "sit-scenario"

Json = dict[str, Any]
Step = Callable[[Json], Json]

# The step at n turns version n into n + 1. It gets JSON that is not yet validated, and must not
# change it in place.
STEPS: dict[int, Step] = {
    # Versions 2 and 3 only add keys.
    1: dict,
    2: dict,
}
FORMAT_VERSION = 1 + len(STEPS)


def stepped(data: Json, steps: Mapping[int, Step]) -> Json:
    """`data`, whose `version` is checked here, after each of the steps from that version on."""
    version, newest = data.get("version"), 1 + len(steps)
    if type(version) in (int, float) and data["version"] > newest:
        raise InputError(
            msg(
                "This scenario has format version {version}, and this SIT Planner reads up to "
                "version {newest}. Install a newer one to open it.",
                version=shown(version),
                newest=newest,
            ),
            ("version",),
        )
    if type(version) not in (int, float) or version not in range(1, newest + 1):
        known = either([str(number) for number in range(1, newest + 1)])
        cause = (
            msg("version must be {known}, not {value}.", known=known, value=shown(version))
            if "version" in data
            else msg("{name} is missing.", name="version")
        )
        raise InputError(at(msg("In the scenario"), cause), ("version",))
    for number in range(int(data["version"]), newest):
        data = steps[number](data) | {"version": number + 1}
    return data


def upgraded(data: Any) -> Json:
    """A scenario's JSON, of any released version, in the newest. Raises InputError."""
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(
            msg(
                'This is not a scenario: it must be a JSON object with "format": "{format}".',
                format=FORMAT,
            ),
            ("format",),
        )
    return stepped(data, STEPS)
