"""Step-by-step tours of three findings in the paper, an open landscape, and tracking.

Each ends with something to try. Tests check the figures that they quote.
"""

from typing import Any

from sitcore.examples import TITLES, TRACKED, example, worded
from sitcore.scenario.programme import STARTING
from sitcore.text import msg


def _scenario(network: str, name: str, forbidden: str = "", trapped: str = "") -> dict[str, Any]:
    data: dict[str, Any] = worded(network) | {"name": name}
    for patch in data["patches"]:
        for mark, ids in (("forbidden", forbidden), ("trapped", trapped)):
            if patch["id"] in ids.split():
                patch[mark] = True
    return data


def _step(
    text: str, scenario: dict[str, Any], tab: str = "", show: str = "", **work: Any
) -> dict[str, Any]:
    """`show` is the id of a part of the tab to scroll to."""
    usual = "plan" if "programme" in scenario else "duration"
    return {
        "kind": "told",
        "text": text,
        "tab": tab or usual,
        "show": show,
        "work": {"scenario": scenario, **work},
    }


def _exercise(
    question: str, start: dict[str, Any], answer: str, end: dict[str, Any], field: str = ""
) -> list[dict[str, Any]]:
    """Something to try, and its answer. `field` is the path of the setting to change, if any."""
    return [
        _step(question, start) | {"kind": "try", "field": field},
        _step(answer, end) | {"kind": "answer"},
    ]


def first_example() -> dict[str, Any]:
    """What a first visit shows."""
    return _scenario("hub7", msg("Example: seven orchards, three of which refuse"), "4 5 6")


def _in_a_town() -> dict[str, Any]:
    whole = worded("neighbourhood")
    core = whole | {"patches": [patch for patch in whole["patches"] if "protected" not in patch]}
    factory = {"programme": whole["programme"] | {"capacity": 50_000}}
    steps = [
        _step(
            msg(
                "Ten hectares lie inside a town, and mosquitoes fly in across every edge. So they "
                "can never all be gone."
            ),
            {key: value for key, value in core.items() if key != "target"},
        ),
        _step(
            msg(
                "Aim at 80% fewer. Females from outside have already mated, so even endless "
                "releases remove only 23.9% in the most exposed cell."
            ),
            core,
        ),
        _step(
            msg(
                "A buffer of 200 m takes the brunt. It gets releases and has no target, and "
                "105,300 males a week now meet 80% inside."
            ),
            whole,
        ),
        _step(
            msg(
                "A factory of 50,000 a week cannot supply that. Well placed, its males still "
                "remove 56%, for as long as releases go on."
            ),
            whole | factory,
        ),
        *_exercise(
            msg("Halve the factory's output, to 25,000 a week. Does the share removed halve too?"),
            whole | factory,
            msg(
                "No: it falls from 56% to under 33%. The first males do the most, and each later "
                "one does less."
            ),
            whole | {"programme": whole["programme"] | {"capacity": 25_000}},
            "scenario.programme.capacity",
        ),
    ]
    return {"key": "town", "title": TITLES["neighbourhood"], "steps": steps}


def _on_track() -> dict[str, Any]:
    title = msg("Are we on track?")
    later = example(TRACKED).to_json() | {"name": msg("Three villages, with simulated counts")}
    before = {key: value for key, value in later.items() if key != "records"}
    steps = [
        _step(
            msg(
                "Three invented villages aim at 80% fewer mosquitoes. The plan works if our values "
                "are right, but the density is a guess, and the band shows how wrong we may be."
            ),
            before,
        ),
        _step(
            msg(
                "Six weeks in, with the later counts set aside. They are all simulated. The traps "
                "already hold fewer sterile males for each wild one than the plan expected, but "
                "the range is still wide."
            ),
            later,
            "track",
            view={"track": {"on": "2030-04-15"}},
        ),
        _step(
            msg(
                "After sixteen weeks of simulated counts, the programme is off track. The catches "
                "point to several times the wild density that we guessed."
            ),
            later,
            "track",
        ),
        _step(
            msg(
                "Press Replan from today, and adopt the new plan. Then save the progress report. "
                "The weeks that have passed stay as they were."
            ),
            later,
            "track",
        )
        | {"kind": "try", "field": ""},
    ]
    return {"key": "track", "title": title, "steps": steps}


def lessons() -> list[dict[str, Any]]:
    """A `key` stands in links to its lesson, so it never changes."""
    refusal, traps, push = (
        msg("A grower says no"),
        msg("Traps: dearer by the day, yet quicker"),
        msg("When more buys little"),
    )
    bare, trapped = _scenario("triangle", traps, "1 3"), _scenario("triangle", traps, "1 3", "1 3")

    def pushed(multiple: int) -> dict[str, Any]:
        return _scenario("triangle", push, "1 3") | {"programme": STARTING | {"multiple": multiple}}

    pins = [
        {"name": msg("Without traps"), "scenario": bare},
        {"name": msg("With traps"), "scenario": trapped},
    ]
    return [
        {
            "key": "refusal",
            "title": refusal,
            "steps": [
                _step(
                    msg(
                        "Seven orchards lie along a valley. With releases in all of them, the "
                        "least daily plan is 2,513 males a day."
                    ),
                    _scenario("chain7", refusal),
                ),
                _step(
                    msg(
                        "The grower in the middle refuses. Sterile insects must now fly in from "
                        "next door, so the neighbours get more than they need."
                    ),
                    _scenario("chain7", refusal, "4"),
                ),
                _step(
                    msg(
                        "When three in a row refuse, the middle one is two flights from any "
                        "release, and the need doubles to 5,346. Lower on the Plan tab, “What "
                        "each refusal costs” shows whom to persuade first."
                    ),
                    _scenario("chain7", refusal, "3 4 5"),
                    "plan",
                ),
                *_exercise(
                    msg(
                        "All agree again. Mark 2, 4 and 6 with the Forbid tool. Do three refusals "
                        "double the need this time too?"
                    ),
                    _scenario("chain7", refusal),
                    msg(
                        "No: 3,210 males a day, against 5,346 for three in a row. No orchard is "
                        "now more than one flight from a release."
                    ),
                    _scenario("chain7", refusal, "2 4 6"),
                ),
            ],
        },
        {
            "key": "traps",
            "title": traps,
            "steps": [
                _step(
                    msg("Only patch 2 takes releases. The least daily plan is 1,468 males a day."),
                    bare,
                ),
                _step(
                    msg(
                        "Traps in the other two kill sterile insects as well as wild ones, and the "
                        "need rises to 1,989."
                    ),
                    trapped,
                ),
                _step(
                    msg(
                        "Yet at the same release rates, the traps end the programme over three "
                        "months sooner, so it takes fewer insects in all."
                    ),
                    trapped,
                    "what-if",
                    show="pins",
                    pins=pins,
                    view={"compare": {"same_rates": True}},
                ),
                *_exercise(
                    msg(
                        "Set traps in patch 2 as well, with the Trap tool. Does the daily need "
                        "rise or fall?"
                    ),
                    trapped,
                    msg(
                        "It rises, from 1,989 to 2,452. Every sterile male now starts among traps."
                    ),
                    _scenario("triangle", traps, "1 3", "1 2 3"),
                ),
            ],
        },
        {
            "key": "safety",
            "title": push,
            "steps": [
                _step(
                    msg(
                        "Each line releases so many times the plan. Going from 2 to 30 times saves "
                        "only 100 days, and takes more than ten times the insects."
                    ),
                    _scenario("triangle", push, "1 3"),
                    "duration",
                ),
                _step(
                    msg(
                        "Once births have stopped, the wild insects die at their own pace. No "
                        "release can hurry that long straight slope."
                    ),
                    pushed(30),
                ),
                *_exercise(
                    msg(
                        "With a safety factor of 2, the programme takes 92 weeks. Set it to 4. "
                        "Does that halve the time?"
                    ),
                    pushed(2),
                    msg(
                        "No. It takes 84 weeks, only 8 fewer, and 3.53 million males in place of "
                        "1.93 million."
                    ),
                    pushed(4),
                    "scenario.programme.multiple",
                ),
            ],
        },
        _in_a_town(),
        _on_track(),
    ]
