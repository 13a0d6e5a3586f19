"""A short help on the model and the keys."""

from dash import html

from sitcore.version import VERSION

from ..widgets import dialog, facts, note, table

CREDIT = (
    "The model and its theorems are by Bliman, de la Tousche and Dumont, in “Sterile Insect "
    "Technique in a n-patch system with Allee effect and mass trapping”."
)
ASSUMPTIONS = (
    "Each patch is well mixed, and holds adults only: there are no seasons, no life stages and no "
    "chance events.",
    "The sexes are not told apart. Count wild and sterile insects on the same footing, such as "
    "males for both.",
    "No wild insect arrives from outside the network, and released insects are fully sterile.",
    "The guarantee is a sufficient condition. On the paper's networks, 1 to 3% fewer insects would "
    "also do.",
    "Durations start from the untreated population's highest level. They ignore the sterile "
    "insects still alive at the end, so they are if anything too long.",
)
_MODEL = (
    "A patch is an orchard, a village or any place that holds insects. They breed and die there, "
    "and a share of them moves along each link every day.",
    "Sterile males compete for mates, so the more there are, the fewer matings give offspring. "
    "Past a threshold the wild population collapses. The plan is the cheapest way past it "
    "in all patches at once.",
    "A forbidden patch gets sterile insects only as they fly in, and many die on the way. That is "
    "why one refusal can multiply the bill.",
    "Traps kill wild and sterile insects alike. With them it takes more insects a day, but "
    "for fewer days.",
    "With an Allee effect, a small population fails to find mates and dies out by itself, so "
    "releases may stop. Without one, they never may.",
)
_KEYS = (
    ("Add a patch", "Double-click the canvas"),
    ("Link two patches", "Drag from the rim of one to the other"),
    ("Rename a patch", "Double-click it, or F2"),
    ("Select many", "Shift and drag; Ctrl+A for all"),
    ("More actions", "Right-click, or touch and hold"),
    ("Forbid, trap or delete the selection", "F, T, Delete"),
    ("Move the selection", "Arrow keys"),
    ("Tools", "V select, M many, A add, L link, O one way, E erase"),
    ("Undo, redo, save, fit to view", "Ctrl+Z, Ctrl+Y, Ctrl+S, 0"),
)


def dialog_layout() -> html.Dialog:
    return dialog(
        "help",
        "How SIT Planner works",
        html.H3("The model"),
        facts(_MODEL),
        html.H3("What it assumes"),
        facts(ASSUMPTIONS),
        html.H3("Short cuts"),
        table(["To", "Use"], _KEYS, left=2),
        note(f"{CREDIT} This is SIT Planner {VERSION}."),
    )
