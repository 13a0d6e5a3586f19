"""The one reader behind `sitcore import` and the page's import."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from ..errors import InputError
from ..formats.tables import OUTLINES_SETTING
from ..model.summary import in_brief
from ..scenario import Scenario
from ..scenario.catches import is_shared
from ..scenario.origins import recorded
from ..scenario.parameters import ALTERNATIVES, PARAMETERS, POPULATION_KEYS
from ..scenario.versions import FORMAT, FORMAT_VERSION
from ..text import at, listed, msg, shown
from .grid import SOME_ROWS, Grid
from .links.listed import read_links
from .links.matrix import read_matrix
from .patches.reading import Mentions, Patches, has_too_many, read_patches
from .patches.strays import doubtful_positions
from .request import FIELD_VALUES, Account, Dicts, Options, Part, Question, Role, Source
from .tables.kinds import LINKS, MATRIX, PATCHES
from .tables.names import too_many_patches
from .tables.records import Records
from .tables.sources import Opened
from .tables.table import Table
from .values.text import as_text, undotted


def read_landscape(sources: Mapping[Role, Source], options: Options, account: Account) -> Scenario:
    """A scenario from some files. Raises InputError, or a Question where they are ambiguous."""
    files = {role: Opened(source, options, account) for role, source in sources.items()}
    main = files.get("patches")
    grids = {k.role: files[k.role].grid(k) for k in (LINKS, MATRIX) if k.role in files}
    if main and not grids:
        grids = main.other_grids()

    data: dict[str, Any] = {"name": PurePath(next(iter(sources.values())).name).stem}
    if options.species:
        data |= options.species
        account.note(msg("The chosen insect's values hold, unless the files give their own."))
    read = Patches()
    if main and main.scenario is not None:
        data = _validated(main.scenario, main.source.name).to_json()
        read, account.whole = Patches(data["patches"]), True
    elif main:
        data |= (exported := main.settings())
        account.whole = bool(exported)
        _refuse_too_many(main, options, mentions := _mentions(grids))
        read = read_patches(main.records(PATCHES, main.grid(PATCHES)), mentions)
        _restore_outlines(read.found, data.pop(OUTLINES_SETTING, None))
    patches, traps = read.found, set(read.traps)

    links: Dicts | None = None
    if "matrix" in grids:
        ids = [patch["id"] for patch in patches] if patches and read.named else None
        matrix = Table(grids["matrix"], MATRIX, options, account)
        ids, links, traps = read_matrix(matrix, ids, len(patches), traps)
        if not read.named and ids != [patch["id"] for patch in patches]:
            matrix.note(msg("its labels name the patches, in their order."))
        patches = [p | {"id": i} for p, i in zip(patches or [{}] * len(ids), ids, strict=True)]
    if "links" in grids:
        given = sources.get("links") or sources["patches"].parts.get("links") or Part()
        table = Records(grids["links"], LINKS, options, account).read(given.columns)
        ids = [patch["id"] for patch in patches] or None
        links = _overlaid(links or [], read_links(table, ids))
        ends = dict.fromkeys(link[end] for link in links for end in ("from", "to"))
        patches = patches or [{"id": name} for name in ends]
    if gone := [patches[index]["id"] for index in sorted(traps)]:
        account.note(msg("Left out as traps: {names}.", names=listed(list(map(shown, gone)))))
        patches = [patch for index, patch in enumerate(patches) if index not in traps]
        links = links and [k for k in links if k["from"] not in gone and k["to"] not in gone]
    for doubt in () if account.whole else doubtful_positions(patches):
        account.warn(doubt)

    data |= {"format": FORMAT, "version": FORMAT_VERSION, "patches": patches}
    if links is not None:
        data["links"] = links
    data = _with_options(data, replace(options, kernel=None) if account.kernel_used else options)
    names = listed(list(dict.fromkeys(source.name for source in sources.values())))
    _check_needs(data, options, names)
    return _without_repeats(_validated(data, names))


def _refuse_too_many(main: Opened, options: Options, mentions: Mentions) -> None:
    if len((top := main.grid(PATCHES, most=SOME_ROWS)).rows) <= SOME_ROWS:
        return
    # Any other fault is left to the reading of the whole table, which may not find it one.
    many = False
    with suppress(InputError):
        records = Records(top, PATCHES, options, Account()).read(main.source.columns)
        many = has_too_many(records, mentions)
    if many:
        raise too_many_patches(top.name)


def _restore_outlines(patches: Dicts, outlines: Any) -> None:
    """Our own exports keep them with the settings, by id."""
    for patch in patches if isinstance(outlines, dict) else ():
        if patch["id"] in outlines:
            patch["outline"] = outlines[patch["id"]]


def _given(options: Options, *keys: str) -> dict[str, Any]:
    return {key: value for key in keys if (value := getattr(options, key)) not in (None, {})}


def _with_options(data: dict[str, Any], options: Options) -> dict[str, Any]:
    """What the user adds replaces any other way that the files had to say it."""
    moving = _given(options, "kernel", "flight_distance")
    if moving:
        data = {k: v for k, v in data.items() if k not in ("kernel", "flight_distance")} | moving
    given = _given(options, "area", "density")
    usual = data.get("defaults", {})
    if given and isinstance(usual, dict):
        replaced = next((ways for ways in ALTERNATIVES if given.keys() & set(ways)), ())
        data["defaults"] = {k: v for k, v in usual.items() if k not in replaced} | given
    data |= _given(options, "surroundings")
    added = _given(options, *FIELD_VALUES)
    return recorded(data, {key: "guess" if key in options.guessed else "yours" for key in added})


def _check_needs(data: dict[str, Any], options: Options, name: str) -> None:
    """Says how to go on where the user's additions need what the files lack."""
    usual, patches = data.get("defaults"), data["patches"]
    usual = usual if isinstance(usual, dict) else {}
    by_area = any(key in usual and "area" in PARAMETERS[key].needs for key in POPULATION_KEYS)
    unsized = [
        patch["id"]
        for patch in patches
        if "area" not in patch and "area" not in usual
        if options.flight_distance
        or (by_area and not patch.keys() & {"density_death_rate", *POPULATION_KEYS})
    ]
    unplaced = [patch["id"] for patch in patches if not patch.keys() & {"x", "lon"}]
    if unplaced and (options.flight_distance or (options.kernel and "kernel" in data)):
        cause = msg(
            "links from distance need positions, and there is none for {names}. Say which columns "
            "hold them, or do without the flight distance and the leaving rate.",
            names=listed(list(map(shown, unplaced)), 3),
        )
        raise InputError(at(name, cause))
    if unsized:
        doubt = msg(
            "a flight distance or a density needs areas, and there is none for {names}. Give an "
            "area for such patches.",
            names=listed(list(map(shown, unsized)), 3),
        )
        kept = msg("Or do not keep your species parameters.") if by_area and options.species else ""
        raise Question(at(name, doubt, kept), "area")
    if "density" not in usual and any(is_shared(usual | patch) for patch in patches):
        doubt = msg(
            "catches show which patches are fuller, but not how many insects there are. Give the "
            "mean wild males a hectare, or a guess, to be shared out as the catches are."
        )
        raise Question(at(name, doubt), "density")
    if "surroundings" in data and not data.get("flight_distance"):
        doubt = msg("the land around the patches matters only with a flight distance. Give one.")
        raise Question(at(name, doubt), "flight_distance")


def describe(scenario: Scenario, account: Account) -> list[str]:
    """What was read, and the columns that were not."""
    return [*in_brief(scenario), *account.unused()]


def _mentions(grids: Mapping[Role, Grid]) -> Mentions:
    rows = [row for grid in grids.values() for row in grid.rows]
    cells = [cell for row in rows for cell in row.cells[: 1 if "matrix" in grids else 6]]
    cells += [cell for grid in grids.values() for row in grid.rows[:3] for cell in row.cells]
    # The first row of the links may be a header.
    listing = grids["links"].rows[1:] if "links" in grids else []
    ends = {undotted(as_text(cell)) for row in listing for cell in row.cells[:2]}
    texts = set(map(as_text, cells))
    return Mentions(texts | set(map(undotted, texts)), ends)


def _validated(data: Any, name: str) -> Scenario:
    try:
        return Scenario.from_json(data)
    except InputError as error:
        raise InputError(at(name, error.message), error.place) from None


def _overlaid(under: Dicts, over: Dicts) -> Dicts:
    """A listed link replaces the matrix's for its direction."""
    taken = {(k["from"], k["to"]) for k in over}
    taken |= {(k["to"], k["from"]) for k in over if k.get("two_way")}
    return [k for k in under if (k["from"], k["to"]) not in taken] + over


def _without_repeats(scenario: Scenario) -> Scenario:
    """Drops the patches' values that the defaults give anyway, so that those stay editable."""
    data = scenario.to_json()
    defaults = data["defaults"]
    patches = [
        {key: v for key, v in patch.items() if key not in defaults or defaults[key] != v}
        for patch in data["patches"]
    ]
    same = patches == data["patches"]
    return scenario if same else Scenario.from_json(data | {"patches": patches})
