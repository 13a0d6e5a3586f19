"""Results as tables and as maps. What holds a network reads back in through `importing`."""

import json
import math
from typing import Any

from ..errors import InputError
from ..model import Model
from ..plans.results import Plan, SitePlan
from ..programmes.durations import DurationTable
from ..programmes.results import Programme
from ..scenario import Scenario
from ..scenario.limits import MAX_LINKS
from ..scenario.parameters import MARK_WORDS, MARKS, POSITION_KEYS, in_scope
from ..text import joined, msg
from .field_maps import field_map
from .programme_tables import (
    brief_table,
    calendar_table,
    fits_a_calendar,
    months_table,
    owners_table,
    sites_table,
)
from .tables import (
    OUTLINES_SETTING,
    RESULT_COLUMNS,
    SETTINGS_MEMBER,
    SETTINGS_SHEET,
    Table,
    to_csv,
    to_xlsx,
)

Records = list[dict[str, Any]]

PLAN_KINDS = ("csv", "xlsx", "geojson", "kml", "gpx")
# A little short of the characters that Excel holds in one cell.
_LONGEST_CELL = 30_000


def _plan_table(records: Records) -> Table:
    """Each patch with its releases, and with the value in force of every parameter."""
    keys = ["id", "owner", *RESULT_COLUMNS, *MARKS, "protected", *POSITION_KEYS]
    keys += [parameter.key for parameter in in_scope("patch")]
    header = [key for key in keys if any(key in record for record in records)]
    return Table("Plan", header, [[record.get(key) for key in header] for record in records])


def link_table(scenario: Scenario) -> Table:
    rows = [[k.source, k.target, k.rate, k.sterile_rate, k.two_way] for k in scenario.links]
    return Table("Links", ["from", "to", "rate", "sterile_rate", "two_way"], rows)


def movement_table(scenario: Scenario) -> Table:
    """As `link_table`, with the links that distance makes too. Each of those goes one way."""
    listed = link_table(scenario)
    if not (scenario.kernel or scenario.flight_distance):
        return listed
    model, ids = Model.of(scenario), scenario.ids
    drawn = {ends for link in scenario.links for ends in link.directions()}
    made = model.flow.T.tocsr().tocoo()
    if made.nnz > MAX_LINKS:
        raise InputError(
            msg(
                "Distance makes {count:,} links here, and a table holds {most:,}. Export the plan "
                "for Excel, which keeps the rule that makes them.",
                count=made.nnz,
                most=MAX_LINKS,
            )
        )
    rows = [
        [ids[start], ids[to], rate, None, False]
        for start, to, rate in zip(made.row, made.col, made.data.tolist(), strict=True)
        if (ids[start], ids[to]) not in drawn
    ]
    return Table(listed.title, listed.header, [*listed.rows, *rows])


def _summary_table(records: Records, plan: Plan, title: str) -> Table:
    """The plan as a person reads it."""
    rows = [
        [
            r["id"],
            rate,
            7 * rate,
            joined((MARK_WORDS[mark] for mark in MARKS if r[mark]), ", ") or None,
        ]
        for r in records
        for rate in (plan.releases[r["id"]],)
    ]
    total = [msg("Total"), plan.daily_total, 7 * (plan.daily_total or 0), None]
    return Table(
        title,
        [msg("Patch"), msg("Insects a day"), msg("Insects a week"), msg("Marks")],
        [*rows, total],
    )


def plan_file(
    scenario: Scenario, plan: Plan, kind: str, programme: Programme | None = None
) -> bytes:
    """The plan as one of PLAN_KINDS. GeoJSON and xlsx hold the whole scenario but its map.

    With a `programme`, each patch has its batch too, and a workbook opens with that programme.
    """
    records = _patch_records(scenario, plan, programme)
    if kind == "geojson":
        return _geojson(scenario, records)
    if kind in ("kml", "gpx"):
        return field_map(scenario, records, kind, programme)
    if kind == "csv":
        return to_csv(_plan_table(records))
    first = [brief_table(programme), sites_table(programme)] if programme else []
    if programme and programme.cost_by_owner:
        first.append(owners_table(programme, _refusing(records)))
    if programme and programme.start_date and fits_a_calendar(programme):
        first += [calendar_table(programme, programme.start_date), months_table(programme)]
    texts = {key: json.dumps(v, ensure_ascii=False) for key, v in _settings(scenario).items()}
    rows = [
        [key, *(text[at : at + _LONGEST_CELL] for at in range(0, len(text), _LONGEST_CELL))]
        for key, text in texts.items()
    ]
    return to_xlsx(
        *first,
        _summary_table(records, plan, msg("Least daily plan") if programme else msg("Summary")),
        _plan_table(records),
        link_table(scenario),
        Table(SETTINGS_SHEET, ["setting", "value"], rows),
    )


def _refusing(records: Records) -> set[str]:
    return {record["id"] for record in records if record["forbidden"]}


def _geojson(scenario: Scenario, records: Records) -> bytes:
    """One point a patch. Links and settings ride in a member that GIS programs pass over."""

    def feature(record: dict[str, Any]) -> dict[str, Any]:
        point = [record.pop(key) for key in ("lon", "lat", "x", "y") if key in record]
        geometry = {"type": "Point", "coordinates": point} if point else None
        return {"type": "Feature", "geometry": geometry, "properties": record}

    collection = {
        "type": "FeatureCollection",
        "features": [feature(record) for record in records],
        SETTINGS_MEMBER: _settings(scenario) | {"links": scenario.to_json()["links"]},
    }
    if any(patch.x is not None for patch in scenario.patches):
        # GeoJSON means degrees unless told otherwise. GDAL, and so QGIS, reads this older member.
        local = 'LOCAL_CS["Site metres",UNIT["metre",1]]'
        collection["crs"] = {"type": "name", "properties": {"name": local}}
    return json.dumps(collection, ensure_ascii=False).encode()


def _patch_records(scenario: Scenario, plan: Plan, programme: Programme | None) -> Records:
    records = [
        {"id": patch.id, "release_per_day": plan.releases[patch.id], **patch.position(), **values}
        for patch, values in zip(scenario.patches, scenario.local_values(), strict=True)
    ]
    if owners := scenario.owners:
        for record in records:
            record["owner"] = owners.get(record["id"])
    if isinstance(plan, SitePlan):
        for record in records:
            record["trapped"] = record["id"] in plan.trapped
    if programme:
        for record in records:
            rate = (programme.per_hectare_week or {}).get(record["id"])
            record["males_per_release"] = programme.batch[record["id"]]
            record["released_per_hectare_week"] = rate and round(rate)
    if programme and (programme.phases or programme.season):
        # The least daily plan is for an endless peak, and would pass for these releases.
        for record in records:
            record["release_per_day"] = None
    if programme and programme.phases:
        in_all = programme.males_by_patch
        for record in records:
            each = (f"{p.date or p.days[0]}: {p.batch[record['id']]}" for p in programme.phases)
            record |= {"males_in_all": in_all[record["id"]], "males_by_phase": "; ".join(each)}
    if scenario.target:
        outcome = programme or plan
        removed = (outcome.reached or {}) | (outcome.reached_in_buffer or {})
        for record in (record for record in records if record["id"] in removed):
            record["share_removed"] = math.floor(1e4 * removed[record["id"]]) / 1e4
    return records


def _settings(scenario: Scenario) -> dict[str, Any]:
    left_out = ("format", "version", "patches", "links", "backdrop", "records")
    settings = {key: value for key, value in scenario.to_json().items() if key not in left_out}
    outlines = {patch.id: patch.outline for patch in scenario.patches if patch.outline}
    return settings | ({OUTLINES_SETTING: outlines} if outlines else {})


def durations_table(table: DurationTable) -> Table:
    def days(value: float | None) -> float | str:
        return msg("never") if value is None else round(value, 1)

    rows = [
        [
            msg("as in the scenario") if row.allee is None else row.allee,
            row.multiple,
            days(row.days),
            days(row.days_bound) if table.has_bound else msg("does not apply"),
            days(row.days_below_one),
            None if row.total_released is None else round(row.total_released),
            row.reason,
            days(row.days_confident),
        ]
        for row in table.rows
    ]
    header = ["allee", "multiple", "days", "days_bound", "days_below_one", "total_released"]
    return Table(msg("Durations"), [*header, "reason", "days_confident"], rows)
