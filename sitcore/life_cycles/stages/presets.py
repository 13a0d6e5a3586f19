"""Insects with sexes and stages. Each value says where it comes from, or that it is assumed."""

from ...declarations.preset import ASSUMED, Preset
from ...text import msg

_AS_WILD = msg("assumed to be as for wild males")
_DUPREZ = msg("Dumont and Duprez, arXiv:2210.05970, from their code for 25 °C")
_MGDRIVE = msg("the examples of MGDrivE 1.6.0")
_IN_THE_FIELD = msg("assumed: the middle of the 0.0245 to 0.134 a day in MED-FOES's settings")
_APPLES = msg("Papadopoulos, Katsoyannos and Carey 2002, Ann Entomol Soc Am 95:564")

_ALBOPICTUS = {
    "development_time": (10.4, _DUPREZ),
    "immature_death_rate": (0.026, _DUPREZ),
    "female_share": (0.41, _DUPREZ),
    "female_death_rate": (0.0453, _DUPREZ),
    "death_rate": (0.0722, _DUPREZ),
    "sterile_death_rate": (0.0722, _DUPREZ),
    "competitiveness": (0.9, msg("Dumont and Duprez, arXiv:2210.05970, a constant in their code")),
    "flight_distance": (
        52,
        msg(
            "assumed: the middle of 37 to 67 m in Le Goff et al. 2019, "
            "doi:10.1186/s13071-019-3329-7"
        ),
    ),
}

_MEDFLY = {
    "eggs_per_day": (11, _APPLES),
    "development_time": (30, _APPLES),
    "immature_death_rate": (
        0.0677,
        msg("worked out from the 33% of eggs that reached adulthood in {source}", source=_APPLES),
    ),
    "female_share": (0.5, ASSUMED),
    "competitiveness": (0.39, msg("assumed to be as for the oriental fruit fly")),
}

PRESETS = {
    "medfly": Preset(
        msg("Medfly, laboratory"),
        msg(
            "Ceratitis capitata in the laboratory. In the field, flies are unlikely to live so "
            "long."
        ),
        _MEDFLY
        | {
            "female_death_rate": (1 / 51.5, _APPLES),
            "death_rate": (1 / 59.9, _APPLES),
            "sterile_death_rate": (1 / 59.9, _AS_WILD),
        },
    ),
    "medfly-field": Preset(
        msg("Medfly, field lifespans"),
        msg(
            "Ceratitis capitata with the laboratory's fertility, and adults that live under two "
            "weeks. Those lifespans are an assumption."
        ),
        _MEDFLY
        | {
            "female_death_rate": (0.08, _IN_THE_FIELD),
            "death_rate": (0.08, _IN_THE_FIELD),
            "sterile_death_rate": (0.08, _AS_WILD),
        },
    ),
    "albopictus-7": Preset(
        msg("Aedes albopictus, trial-like"),
        msg(
            "Its offspring number of 7 is assumed, to give the falls that trials report. The "
            "laboratory one is the gloomy end, and can put the goal out of reach."
        ),
        {
            "offspring_number": (7, msg("assumed, to give falls of the size that trials report")),
            **_ALBOPICTUS,
        },
    ),
    "albopictus": Preset(
        msg("Aedes albopictus, laboratory"),
        msg(
            "At this fertility the model needs more males than trials did, so take it as the "
            "gloomy end."
        ),
        {"eggs_per_day": (7.14, _DUPREZ), **_ALBOPICTUS},
    ),
    "aegypti": Preset(
        msg("Aedes aegypti"),
        msg("These are a model's values. In the field, released males have done many times worse."),
        {
            "eggs_per_day": (20, _MGDRIVE),
            "development_time": (15, _MGDRIVE),
            "immature_death_rate": (
                0.044,
                msg("worked out from the offspring number of 67 in {source}", source=_MGDRIVE),
            ),
            "female_share": (0.5, ASSUMED),
            "female_death_rate": (0.09, _MGDRIVE),
            "death_rate": (0.09, _MGDRIVE),
            "sterile_death_rate": (0.09, _AS_WILD),
            "competitiveness": (
                0.7,
                msg("assumed: the low end of the prior in Pagendam's debugIIT"),
            ),
            "flight_distance": (
                201.7,
                msg("measured on Captiva Island, doi:10.1186/s13071-022-05512-3"),
            ),
        },
    ),
}
