"""Type and colours, for the canvas and the plots alike. The marks' colours are the paper's."""

FONT = '-apple-system, "Segoe UI", Roboto, Arial, sans-serif'

COLOURS = {
    "ink": "#1d2b33",
    "muted": "#55666f",
    "grid": "#e4e9ec",
    "link": "#93a3ab",
    "plain": "#e9eef0",
    "plainEdge": "#7d8f98",
    "release": "#a9e2b8",
    "releaseEdge": "#1b7a43",
    "forbidden": "#f6b9b3",
    "forbiddenEdge": "#b8322a",
    "trapped": "#bcd9f7",
    "trappedEdge": "#1c62b3",
    "buffer": "#f1f0c4",
    "bufferEdge": "#1b7a43",
    "outside": "#8a6d3b",
    "lit": "#ffb400",
    "selected": "#6b3fc4",
}

# Light to dark, and light enough throughout for dark figures to be read on it.
RAMP = ("#fdf6dc", "#fbd98b", "#f4a85a", "#e2765a")

# For the releases in cells and parcels.
RELEASE_RAMP = ("#eef8ef", "#b5e3be", "#6cc58b", "#45ab6c")

# Okabe and Ito's colours, which stay apart for colour-blind readers, without their pale yellow.
SERIES = ("#0072b2", "#d55e00", "#009e73", "#a8508a", "#b88300", "#3f9fd4", "#333333")
