"""Prints the paper's plans and best sites beside ours: `python -m benchmarks.paper`."""

import sitcore
from tests.networks import paper, published, reference


def _table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def plans():
    rows, same = [], 0
    for row in reference("published_plans"):
        releases = sitcore.solve(published(row)).releases
        ours = " ".join(str(releases[name]) for name in row["release_patches"].split())
        printed = row["printed_releases"]
        if row["split_is_unique"] == "no" and row["network"] == "triangle":
            printed, ours = (f"{sum(map(int, rates.split()))} in all" for rates in (printed, ours))
        else:
            same += ours == printed
        if ours != row["printed_releases"] or row["network"] == "hub7":
            keys = ("network", "link_rate", "release_patches", "trapped_patches")
            rows.append([*(row[key] for key in keys), printed, ours])
    table = _table(["Network", "Link rate", "Releases in", "Traps in", "Paper", "Ours"], rows)
    count = len(reference("published_plans"))
    return f"{same} of the {count} plans are the same to the insect.\n\n{table}"


def sites():
    rows = []
    for network, forbidden in (
        ("hub7", ""),
        ("hub7", "4 5 6"),
        ("chain7", ""),
        ("chain7", "3 4 5"),
    ):
        for k in (1, 2, 3):
            plain, trapping = (
                sitcore.solve(paper(network, forbidden=forbidden), sites=k, trap_rest=traps)
                for traps in (False, True)
            )
            without, within = (
                f"{' or '.join(map(' '.join, plan.ties))}: {plan.daily_total:,}"
                for plan in (plain, trapping)
            )
            rows.append(
                [
                    network,
                    forbidden,
                    k,
                    without,
                    f"{trapping.traps_added_after.daily_total:,}",
                    within,
                ]
            )
    return _table(
        ["Network", "Forbidden", "k", "No traps", "Traps added after", "Chosen with traps"], rows
    )


def tables():
    return plans(), sites()


if __name__ == "__main__":
    print(*tables(), sep="\n\n")
