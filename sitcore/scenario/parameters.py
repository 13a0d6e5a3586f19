"""Each parameter of the model, declared once: here, or by the one life cycle that it belongs to.

The scenario's fields, the model's arrays, the forms, the tables, the columns of an import and the
table in the docs all follow from here.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from ..declarations import units
from ..declarations.formula import given
from ..declarations.parameter import LEAST_RATE, Parameter, Scope
from ..life_cycles import LIFE_CYCLES, population
from ..text import msg

_MOST_RATE = 1e6

STERILE_RATE = given("sterile_rate", given("rate") * "sterile_mobility")

_patch = partial(Parameter, scope="patch")
_rate = partial(Parameter, scope="patch", unit=units.PER_DAY, high=_MOST_RATE)
_species = partial(Parameter, scope="species")
_lifespan = partial(
    Parameter, scope="lifespan", unit=units.DAYS, low=1 / _MOST_RATE, high=1 / LEAST_RATE
)
_distance = partial(Parameter, unit=units.METRES, low=1e-6, high=1e9)

# fmt: off
_SHARED = (
    _rate("death_rate", msg("Wild death rate"),
          msg("One over the lifespan of a wild adult, without crowding or traps. Where the sexes "
              "are told apart, of a male."),
          symbol="μ₁", default=1 / 80.75, low=LEAST_RATE, origin="measured", need=-1),
    _patch("density_death_rate", msg("Crowding"),
           msg("Extra deaths that each insect causes by competing for food and space."),
           symbol="μ₂", unit=units.PER_INSECT_AND_DAY, default=0.001, low=1e-15, origin="chosen",
           need=-1, follows=population.CROWDING),
    _patch("carrying_capacity", msg("Carrying capacity"),
           msg("Wild insects that the patch holds when left alone; another way to give crowding."),
           symbol="K", unit=units.INSECTS, low=1e-6, high=1e15, instead_of="density_death_rate",
           follows=population.CAPACITY),
    _patch("area", msg("Area"), msg("The land that the patch covers."),
           unit=units.HECTARES, low=1e-6, high=1e8, group="place",
           columns="area_ha hectares ha hectare size_ha surface_ha superficie_ha hectareas"),
    _patch("density", msg("Wild males a hectare"),
           msg("When left alone, at the peak of the season. Times the area, it gives the carrying "
               "capacity."),
           unit=units.A_HECTARE, low=1e-6, high=1e12, group="field",
           instead_of="density_death_rate", needs=("area",), follows=population.DENSITY,
           columns="wild_males_per_hectare wild_males_per_ha wild_males_ha wild_density "
                   "males_per_hectare males_per_ha males_ha flies_per_ha"),
    _patch("trap_catch", msg("Trap catch"),
           msg("Wild males that one monitoring trap takes in a day; another way to give their "
               "density."),
           unit=units.A_TRAP_AND_DAY, low=1e-6, group="catch",
           instead_of="density_death_rate", needs=("area", "catch_factor"),
           follows=population.CATCH,
           columns="ftd flies_per_trap_per_day males_per_trap_per_day"),
    _patch("catch_factor", msg("Males a hectare for a catch of 1"),
           msg("Your own factor from catch to density. If empty, the wild males a hectare are "
               "shared among the patches as their catches are."),
           unit=units.A_HECTARE, low=1e-6, high=1e9, group="catch"),
    _rate("sterile_death_rate", msg("Sterile death rate"),
          msg("One over the lifespan of a released sterile insect, without traps."),
          symbol="μₛ", default=2 / 86.4, low=LEAST_RATE, origin="chosen", need=1,
          group="sterile"),
    _rate("trap_rate", msg("Wild trap kill rate"),
          msg("Extra deaths of wild insects in a patch that is trapped. Where the sexes are told "
              "apart, of males."),
          symbol="ρ", default=0.5 / 80.75, origin="chosen", need=-1, group="traps"),
    _rate("sterile_trap_rate", msg("Sterile trap kill rate"),
          msg("Extra deaths of sterile insects in a patch that is trapped."),
          symbol="ρₛ", default=1 / 86.4, origin="chosen", need=1, group="traps"),
    _patch("allee", msg("Allee parameter"),
           msg("Population at which half of the insects find a mate; 0 means that all do."),
           symbol="a", unit=units.INSECTS, default=0.0, high=1e15, origin="chosen", need=-1,
           columns="allee_effect"),
    _rate("outside_rate", msg("Exchange with outside"),
          msg("Share of the insects exchanged each day with the untreated surroundings. If empty, "
              "0, or what the land around gives."),
          symbol="η", group="outside"),
    _patch("outside_level", msg("How full the outside is"),
           msg("Against this patch when left alone: 0 for sea or desert. If empty, 1, or as the "
               "land around."),
           symbol="L", high=1e3, need=1, group="outside"),
    _patch("price", msg("Relative price"),
           msg("Cost of releasing one insect here, in any unit that all patches share."),
           symbol="π", unit=units.PER_INSECT, default=1.0, low=1e-9, high=1e12, origin="chosen",
           group="costs"),
    _patch("max_release", msg("Release cap"),
           msg("The most that can be released here; leave it empty for no cap."),
           symbol="Λ̄", unit=units.INSECTS_A_DAY, high=1e15, whole=True, group="costs",
           unlimited=msg("no cap")),
    _patch("max_per_hectare", msg("Cap a hectare and week"),
           msg("The most males that a hectare may get in a week, wherever the area is known."),
           unit=units.NUMBER, high=1e15, group="costs"),

    _species("competitiveness", msg("Sterile competitiveness"),
             msg("Mating success of a sterile male, where a wild male's is 1."),
             symbol="γ", default=0.39, low=1e-6, high=1e3, origin="chosen", need=-1,
             group="basic"),
    _species("residual_fertility", msg("Residual fertility"),
             msg("Share of a released male's matings that still give offspring: 0.01 or 1%."),
             symbol="ε", default=0.0, high=0.99, origin="chosen", need=1, group="sterile"),
    _species("flight_distance", msg("Flight distance"),
             msg("The mean distance that an insect travels in its life. With the patches' "
                 "positions and areas, it makes the links."),
             unit=units.METRES, low=1e-3, high=1e7, group="field", needs=("area",)),
    _species("surroundings", msg("How full the land around is"),
             msg("The land between and around the patches, against a patch left alone. If empty, "
                 "each patch is an island that no insect leaves or reaches from outside."),
             unit=units.SHARE, high=1, group="outside", needs=("flight_distance",)),
    _species("margin", msg("Safety margin"),
             msg("The slowest decline of the wild population that a plan may give."),
             symbol="α", unit=units.PER_DAY, default=1e-5, low=1e-12, origin="chosen",
             group="margin"),
    _species("sterile_mobility", msg("Sterile mobility"),
             msg("How readily sterile insects move, where wild insects' is 1."),
             default=1.0, high=1e3, origin="chosen", group="sterile"),

    _rate("rate", msg("Movement rate"),
          msg("Share of a patch's wild insects that take this link each day."),
          scope="link", symbol="d",
          columns="dispersal_rate migration_rate dispersal wild_rate rate_per_day taux"),
    _rate("sterile_rate", msg("Sterile movement rate"),
          msg("The same for sterile insects; if empty, the wild rate times sterile mobility."),
          scope="link", symbol="dˢ", columns="sterile_dispersal_rate", follows=STERILE_RATE),

    _rate("leave_rate", msg("Leaving rate"),
          msg("Share of a patch's insects that leave for other patches each day."), scope="kernel"),
    _distance("mean_distance", msg("Mean flight distance"),
              msg("Each further stretch of this length makes a destination 2.7 times less likely."),
              scope="kernel"),
    _distance("max_distance", msg("Longest flight"),
              msg("Patches further apart are not linked; leave it empty for no limit."),
              scope="kernel"),
    _distance("cell_size", msg("Cell size"),
              msg("The side of a square cell of one continuous area."), scope="cells", low=1,
              high=1e5),

    _lifespan("wild_lifespan", msg("Wild insect lifespan"),
              msg("How long a wild male lives on average, without crowding or traps."),
              inverse_of="death_rate", group="basic", columns="wild_insect_lifespan"),
    _lifespan("sterile_lifespan", msg("Sterile insect lifespan"),
              msg("How long a released sterile insect lives on average, without traps."),
              inverse_of="sterile_death_rate", group="basic", columns="sterile_insect_lifespan"),

    _distance("distance", msg("Distance"), msg("From the release point to the trap."),
              scope="catch", low=0, high=1e7,
              columns="distance_m dist dist_m distance_from_release distance_to_release radius "
                      "distancia"),
    Parameter("day", msg("Day"), msg("Days after the release."), "catch", unit=units.DAYS, high=1e3,
              columns="days days_after_release day_after_release days_post_release dpr jour jours "
                      "dia dias"),
    Parameter("marked", msg("Marked catch"), msg("Marked males in the trap."), "catch",
              unit=units.NUMBER, high=1e9, whole=True,
              columns="marked_males recaptured recaptures sterile sterile_males sterile_catch "
                      "marques males_marques marcados machos_marcados"),
    Parameter("wild", msg("Wild catch"), msg("Unmarked males in the trap."), "catch",
              unit=units.NUMBER, high=1e9, whole=True,
              columns="wild_males unmarked unmarked_males sauvages males_sauvages non_marques "
                      "males_non_marques silvestres machos_silvestres no_marcados "
                      "machos_no_marcados"),

    _distance("x", msg("East"), msg("Distance to the east."), scope="position", symbol="x",
              low=-1e9, columns="easting x_utm utm_x x_coord coord_x point_x"),
    _distance("y", msg("North"), msg("Distance to the north."), scope="position", symbol="y",
              low=-1e9, columns="northing y_utm utm_y y_coord coord_y point_y"),
    Parameter("lon", msg("Longitude"), msg("Degrees east."), "position", unit=units.DEGREES,
              low=-180, high=360, columns="longitude long lng decimal_longitude longitud"),
    Parameter("lat", msg("Latitude"), msg("Degrees north."), "position", unit=units.DEGREES,
              low=-90, high=90, columns="latitude decimal_latitude latitud"),
)
# fmt: on


def _of_life_cycles(after: str) -> Iterator[Parameter]:
    for life in LIFE_CYCLES.values():
        yield from (replace(p, only_in=life.key) for p in life.parameters if p.after == after)


_ALL = [*_of_life_cycles(""), *(p for one in _SHARED for p in (one, *_of_life_cycles(one.key)))]
PARAMETERS = {p.key: p for p in _ALL}
assert len(PARAMETERS) == len(_ALL), "Two parameters have the same key."

MARK_WORDS = {"forbidden": msg("forbidden"), "trapped": msg("trapped")}
MARKS = tuple(MARK_WORDS)


def in_scope(scope: Scope) -> list[Parameter]:
    """The parameters of one scope, in the order in which to show them."""
    return [p for p in PARAMETERS.values() if p.scope == scope]


POSITION_KEYS = tuple(p.key for p in in_scope("position"))
LIFESPANS = {p.key: p.inverse_of for p in in_scope("lifespan")}
# The ways to give one quantity. A patch, or the defaults, may hold only one of each.
ALTERNATIVES = [
    (key, *(p.key for p in in_scope("patch") if p.instead_of == key))
    for key in dict.fromkeys(p.instead_of for p in in_scope("patch") if p.instead_of)
]
POPULATION_KEYS = tuple(p.key for p in in_scope("patch") if p.instead_of == "density_death_rate")


def ways_to_give(key: str) -> tuple[str, ...]:
    return next((ways for ways in ALTERNATIVES if key in ways), (key,))
