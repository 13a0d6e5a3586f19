"""The sentences that state an outlook."""

from ..programmes.results import Programme
from ..text import joined, msg, quantities
from .ahead import MOST_TIMES, Outlook
from .forecast import LIKELY, POOR, Range

# A smaller multiple of the releases is no change.
_MORE = 1.05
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


def _likely_result(removed: Range) -> str:
    low, high = map(removed_in_words, (removed.low, removed.high))
    if low == high:
        return msg("Likely result: {share} fewer.", share=low)
    return msg("Likely result: {low} to {high} fewer (80% range).", low=low, high=high)


def chance_and_range(chance: float, removed: Range) -> str:
    said = msg(
        "Chance of the goal: {chance}, allowing for what is unknown.",
        chance=chance_in_words(chance),
    )
    return joined([said, _likely_result(removed)])


def is_on_paper_only(found: Outlook, programme: Programme) -> bool:
    """Whether the verdict is a yes with a poor chance."""
    return programme.status == "optimal" and found.chance < POOR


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
    if found.safer_times < _MORE:
        return msg("Gloomy cases: even twenty times the males would not help in them.")
    if found.safer_times > MOST_TIMES / 2:
        return msg("Gloomy cases: even {weekly} a week gives a chance of only {chance}.", **told)
    return msg(
        "Gloomy cases: about {weekly} a week gives a chance of {chance}, and more adds little.",
        **told,
    )


def to_measure(found: Outlook) -> str:
    return _TO_MEASURE[found.measure]


def outlook_facts(found: Outlook, programme: Programme) -> list[str]:
    """The chance and the range, the gloomy case if there is one, and what to measure."""
    if programme.status == "infeasible" and not programme.target:
        # These releases stop on a day that is not the goal's, so a chance by then would mislead.
        return [_likely_result(found.removed), "", to_measure(found)]
    gloomy = [gloomy_case(found)]
    if found.chance < LIKELY and (found.safer_chance >= LIKELY or found.safer_times >= _MORE):
        if not programme.target:
            gloomy.append(msg("Keep them up until the same end."))
        if programme.capacity is not None and found.safer_weekly > programme.capacity:
            gloomy.append(msg("That is more than your factory makes."))
    return [chance_and_range(found.chance, found.removed), joined(gloomy), to_measure(found)]
