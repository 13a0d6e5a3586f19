"""A landscape in a few sentences."""

import numpy as np

from ..scenario import Scenario
from ..scenario.catches import is_shared
from ..text import figure, joined, msg, plural, quantities
from .cautions import cautions
from .model import Model

# A percentage of the insects a day, under which a link changes nothing.
_HARDLY = 0.001


def in_brief(scenario: Scenario) -> list[str]:
    """With one link spelled out so that a reversed direction shows."""
    model = Model.of(scenario)
    forbidden, trapped = int(model.forbidden.sum()), int(model.trapped.sum())
    counts = [
        quantities.patches(model.size),
        plural("{count:,} forbidden", "{count:,} forbidden", forbidden) if forbidden else "",
        plural("{count:,} trapped", "{count:,} trapped", trapped) if trapped else "",
    ]
    lines: list[str] = [msg("{counts}.", counts=joined(counts, ", ")), _links_in_brief(model)]
    if not np.isnan(model.area).any():
        areas = {"total": model.area.sum(), "least": model.area.min(), "most": model.area.max()}
        about = {key: _briefly(hectares) for key, hectares in areas.items()}
        lines.append(msg("{total} hectares in all, from {least} to {most} a patch.", **about))
    if "density" in (usual := scenario.defaults.given()) and any(
        is_shared(usual | patch.given()) for patch in scenario.patches
    ):
        density = model.carrying_capacity / model.area
        said = msg(
            "Shared as the catches are, that is {least:,.0f} to {most:,.0f} wild males a hectare.",
            least=np.nanmin(density),
            most=np.nanmax(density),
        )
        lines.append(said)
    return [*lines, *cautions(scenario, model)]


def _briefly(hectares: float) -> str:
    """0.482, 25.8 or 12,480."""
    return figure(hectares, ".3g" if hectares < 100 else ",.0f")


def _links_in_brief(model: Model) -> str:
    if not model.flow.nnz:
        return msg(
            "No links: each patch stands alone. With positions, a flight distance makes them."
        )
    # The most lopsided link is the one that a transposed matrix would change most.
    lopsided = (model.flow - model.flow.T).tocoo()
    edges = lopsided if lopsided.nnz else model.flow.tocoo()
    to, start = int(edges.row[edges.data.argmax()]), int(edges.col[edges.data.argmax()])
    count = plural(
        "{count:,} link, counting each way.", "{count:,} links, counting each way.", model.flow.nnz
    )
    if 100 * model.flow.max() < _HARDLY:
        none = msg(
            "Under {share:g}% of the insects move along any of them in a day.", share=_HARDLY
        )
        return joined([count, none])
    example = msg(
        "For example, from {source} to {target}, {forth:.3g}% a day, and {back:.3g}% back.",
        source=model.ids[start],
        target=model.ids[to],
        forth=round(100 * model.flow[to, start], 4),
        back=round(100 * model.flow[start, to], 4),
    )
    return joined([count, example])
