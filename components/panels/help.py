"""A short help on the model and the keys."""

from dash import html

from sitcore.life_cycles import LIFE_CYCLES
from sitcore.text import joined, msg
from sitcore.version import VERSION

from ..widgets import dialog, facts, note, table

CREDIT = msg(
    "The model and its theorems are by Bliman, de la Tousche and Dumont, in “Sterile Insect "
    "Technique in a n-patch system with Allee effect and mass trapping”."
)


def assumptions(*life_cycles: str) -> list[str]:
    return [
        msg(
            "Each patch is well mixed, and wild insects arrive from outside only where you say so."
        ),
        msg(
            "A season changes only the room to breed, and not how fast insects grow or die. With "
            "none, values for the peak season are the safe choice."
        ),
        *(sentence for key in life_cycles for sentence in LIFE_CYCLES[key].words.assumptions),
        msg(
            "Durations start from the untreated population's highest level. How sure the end is, "
            "is an estimate, which we checked by simulating single insects."
        ),
    ]


_MODEL = (
    msg(
        "A patch is an orchard, a village or any place that holds insects. They breed and die "
        "there, and a share of them moves along each link every day."
    ),
    msg(
        "Sterile males compete for mates, so the more there are, the fewer matings give offspring. "
        "Past a threshold the wild population collapses. The plan is the cheapest way past it "
        "in all patches at once."
    ),
    msg(
        "A forbidden patch gets sterile insects only as they fly in, and many die on the way. That "
        "is why one refusal can multiply the bill."
    ),
    msg(
        "Traps kill wild and sterile insects alike. With them it takes more insects a day, but "
        "for fewer days."
    ),
    msg(
        "A programme ends once it is sure enough that no wild insect is left. Releases could stop "
        "once the rest are too few to find mates, an Allee effect, which the Duration tab shows."
    ),
    msg(
        "With untreated land around, insects keep arriving and elimination is out of reach. A "
        "target then asks for a share removed in the protected patches, and a buffer shields them."
    ),
)
_KEYS = (
    (msg("Add a patch"), msg("Double-click the canvas")),
    (msg("Link two patches"), msg("Drag from the rim of one to the other")),
    (msg("Rename a patch"), msg("Double-click it, or F2")),
    (msg("Select many"), msg("Shift and drag; Ctrl+A for all")),
    (msg("More actions"), msg("Right-click, or touch and hold")),
    (msg("Forbid, trap or delete the selection"), msg("F, T, Delete")),
    (msg("Move the selection"), msg("Arrow keys")),
    (msg("Tools"), msg("V select, M many, A add, L link, O one way, B buffer, E erase")),
    (msg("Undo, redo, save, fit to view"), msg("Ctrl+Z, Ctrl+Y, Ctrl+S, 0")),
)


def dialog_layout() -> html.Dialog:
    return dialog(
        "help",
        msg("How SIT Planner works"),
        html.H3(msg("The model")),
        facts(_MODEL),
        html.H3(msg("What it assumes")),
        facts(assumptions(*LIFE_CYCLES)),
        html.H3(msg("Keeping your work")),
        note(
            msg(
                "This browser keeps your work, but may clear it: Safari does after a week without "
                "a visit. Save gives you a file that lasts."
            )
        ),
        html.H3(msg("Short cuts")),
        table([msg("Action"), msg("Keys or mouse")], _KEYS, left=2),
        note(joined([CREDIT, msg("This is SIT Planner {version}.", version=VERSION)])),
    )
