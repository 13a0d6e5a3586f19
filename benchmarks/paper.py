"""Prints the tables of docs/paper.md: `python -m benchmarks.paper`."""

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
        same += ours == row["printed_releases"]
        if ours != row["printed_releases"] or row["network"] == "hub7":
            setting = [row[key] for key in ("network", "link_rate", "release_patches")]
            rows.append([*setting, row["trapped_patches"], row["printed_releases"], ours])
    table = _table(["Network", "Link rate", "Releases in", "Traps in", "Paper", "Ours"], rows)
    return f"{same} of the {len(reference('published_plans'))} plans are the same to the insect.\n\n{table}"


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
