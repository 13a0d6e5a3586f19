"""The sentences that state an outlook."""

from ..programmes.results import Programme
from ..text import joined, msg, quantities
from .ahead import Outlook
from .forecast import LIKELY, Range

_TO_MEASURE = {
    "density": msg("To narrow this most, measure the wild density, by marking and recapture."),
    "fertility": msg("To narrow this most, measure the wild fertility, by a pilot of some months."),
    "competitiveness": msg(
        "To narrow this most, measure the competitiveness, by the hatch of eggs."
    ),
    "sterile_lifespan": msg("To narrow this most, measure the sterile lifespan, by recaptures."),
    "movement": msg("To narrow this most, measure the flight distance, by recaptures."),
}
BASIS = msg(
    "The chance and the range come from a few hundred plausible worlds, in which five of your "
    "values are each wrong by some factor. How wrong is assumed, unless you give your own ranges."
)


def chance_in_words(chance: float) -> str:
    """To the nearest 5%, as a few hundred worlds deserve, and never certain."""
    if chance < 0.05:
        return msg("under {share}", share=quantities.percent(0.05))
    if chance > 0.95:
        return msg("over {share}", share=quantities.percent(0.95))
    return quantities.percent(round(20 * chance) / 20)


def removed_in_words(share: float) -> str:
    if share > 0.99:
        return msg("over {share}", share=quantities.percent(0.99))
    return quantities.percent(round(share, 2))


def chance_and_range(chance: float, removed: Range) -> str:
    if (share := removed_in_words(removed.low)) == removed_in_words(removed.high):
        return msg(
            "Chance of the goal: {chance}, allowing for what is unknown. Likely result: {share} "
            "fewer.",
            chance=chance_in_words(chance),
            share=share,
        )
    return msg(
        "Chance of the goal: {chance}, allowing for what is unknown. Likely result: {low} to "
        "{high} fewer (80% range).",
        chance=chance_in_words(chance),
        low=removed_in_words(removed.low),
        high=removed_in_words(removed.high),
    )


def gloomy_case(found: Outlook) -> str:
    """The males that would cover most of the plausible worlds."""
    told = {
        "weekly": quantities.about(found.safer_weekly),
        "chance": chance_in_words(found.safer_chance),
    }
    if found.chance >= LIKELY:
        return msg("Gloomy cases: these releases already cover four in five.")
    if found.safer_chance >= LIKELY:
        return msg("Gloomy cases: it takes about {weekly} a week for a chance of 80%.", **told)
    if found.safer_times < 1.05:
        return msg("Gloomy cases: more males would not help in them.")
    return msg(
        "Gloomy cases: about {weekly} a week gives a chance of {chance}, and more adds little.",
        **told,
    )


def to_measure(found: Outlook) -> str:
    return _TO_MEASURE[found.measure]


def outlook_facts(found: Outlook, programme: Programme) -> list[str]:
    over = programme.capacity is not None and found.safer_weekly > programme.capacity
    beyond = msg("That is more than your factory makes.") if over and found.safer_times > 1 else ""
    return [
        chance_and_range(found.chance, found.removed),
        joined([gloomy_case(found), beyond]),
        to_measure(found),
    ]
