"""Pages that several tests share."""

import matplotlib
from matplotlib.figure import Figure

LOADS = """
Member       Length      Weight

Chord          12.5       1,250

Post            8.0         640

Brace          14.2         975
"""
LOAD_CELLS = [
    ["Member", "Length", "Weight"],
    ["Chord", "12.5", "1,250"],
    ["Post", "8.0", "640"],
    ["Brace", "14.2", "975"],
]
PROSE = """
The weight of each member was taken from
the handbook, and a tenth was added for the
rivets and the plates at all of the joints.
"""


def double_spaced(*lines):
    return "\n\n".join(lines)


def cells(document):
    return [[[cell.text for cell in row] for row in grid.rows] for grid in document.grids]


def texts(document):
    return [line.text for line in document.lines if line.text]


def typeset(path, rows, columns=(72, 200, 300), rotation=0):
    """A born-digital letter page. The baseline of row n is 100 + 16n points from the top."""
    figure = Figure(figsize=(8.5, 11))
    for n, row in enumerate(rows):
        for x, text in zip(columns, row, strict=False):
            y = 100 + 16 * n
            x, y = (y, 792 - x) if rotation else (x, y)
            figure.text(x / 612, 1 - y / 792, text, rotation=rotation, rotation_mode="anchor")
    with matplotlib.rc_context({"pdf.fonttype": 42, "text.parse_math": False}):
        figure.savefig(path)
    return path
