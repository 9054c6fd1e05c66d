"""Our results beside a separate recomputation of two theses, row by row.

Each row of `keys/NAME.results.tsv` is a formula on the steps of the shipped study.
"""

import csv
from dataclasses import dataclass

from repro.study.formulas.grammar import parse_formula
from repro.study.printed import PrintedNumbers
from repro.study.runs import Runs

AGREEMENT = 0.02
PLACES = {"springing": 1, "quarter": 2, "crown": 3}

# The moment of each scheme's load, over w l², about the quarter point and the crown.
SCHEMES = {
    "full": ("all", "1/32", "1/8"),
    "scheme 1": ("1", "0", "1/128"),
    "scheme 2": ("2", "1/32", "15/128"),
    "scheme 3": ("3", "0", "1/128"),
    "scheme 4": ("4", "1/32", "15/128"),
}
STRAINS = {"temperature rise": "rise", "temperature fall": "fall", "rib shortening": "short"}
COMBINATIONS = {
    "springing +M": ("springing_pos", "reverse_springing"),
    "springing -M": ("springing_neg", "section_springing"),
    "quarter +M": ("quarter_pos", "reverse_quarter"),
    "quarter -M": ("quarter_neg", "section_quarter"),
    "crown +M": ("crown_pos", "section_crown"),
    "crown -M": ("crown_neg", "reverse_crown"),
}
ABUTMENTS = {
    "thrust offset as in thesis": ("ab_", "ab_ground", "ab_H", "ab_V", "ab_point"),
    "thrust offset on true side (outline inferred)": (
        ("ab_low.", "ab_low", "ab_H", "ab_V", "ab_low_point")
    ),
    "maximum-thrust case (not in thesis)": (
        ("ab_high.", "ab_high", "H_springing_pos", "ab_high_V", "ab_high_point")
    ),
}
NASR = [
    *("discharge", "A_M_static", "A_V_static", "A_M", "A_V", "A_As", "A_bracket_As"),
    *("B_M", "B_V", "B_As", "B_bond", "C_M", "C_V", "C_As"),
    *("A_arm_M", "A_root_V", "B_arm_M", "C_arm_M", "C_end_As", "movement"),
    *("pier_sum / 1 ft", "pier_edge", "pier_sliding", "pad_needed", "pad_As / 1 ft"),
    *("ab_overturning", "ab_sliding", "ab_toe", "ab_toe_2", "steel", "cost", "cost_redone"),
]
UNITS = {"-": "", "ratio": "", "ft3": "ft^3", "sq in": "in^2", "sq in/ft": "in^2/ft"}
UNITS |= {"metric ton": "tonne"}


@dataclass(frozen=True)
class Pair:
    quantity: str
    run: str
    theirs: float
    ours: float

    @property
    def agrees(self):
        if self.quantity.startswith("dead: M"):  # zero by construction, to the key's 1 ft-lb
            return abs(self.ours - self.theirs) < 1.5
        return abs(self.ours - self.theirs) <= AGREEMENT * abs(self.theirs)


def compared(study, audit, key):
    """A pair for every figure of the key's `corrected` and `frame_model` columns."""
    runs = Runs(study, PrintedNumbers(audit))
    runs.corrected = runs.run_corrected({})
    with key.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    if "frame_model" in rows[0]:
        runs.run_independent({})
        known = dict(_bitar())
        formulas = [next(f for k, f in known.items() if r["quantity"].startswith(k)) for r in rows]
    else:
        formulas = NASR
    for row, formula in zip(rows, formulas, strict=True):
        unit = study.units[UNITS.get(row["unit"], row["unit"])]
        hand, model = formula if isinstance(formula, tuple) else (formula, formula)
        for run, text, values in (
            ("corrected", hand, runs.corrected),
            ("frame_model", model, runs.independent),
        ):
            if row.get(run):
                ours = unit.measure(runs.quantity(parse_formula(text), values))
                yield Pair(row["quantity"], run, float(row[run]), float(ours))


def _bitar():
    """The start of a row's name, and its formula: a pair if the frame has one of its own."""
    yield "elastic centre", "centre"
    yield from ((f"denominator for {force}", f"D_{force}") for force in "HVM")
    yield "dead: H", ("H_dead", "frame_rigid.horizontal[1]")
    yield "dead: V", ("V_dead", "frame_rigid.vertical[1]")
    for place, joint in (("crown", 1), ("quarter", 6), ("springing", 11)):
        loads = f"dead_moments[{joint - 1}]" if joint > 1 else "0 [ft*lb]"
        yield f"dead: M {place}", f"H_dead * (rise - heights[{joint}]) - {loads}"
    for name, (s, quarter, crown) in SCHEMES.items():
        frame = "frame_all.{0} - frame_3.{0}" if s == "4" else f"frame_{s}.{{0}}"
        yield f"{name}: H", (f"H_{s}", frame.format("horizontal[1]"))
        yield f"{name}: V", (f"V_{s}", frame.format("vertical[1]"))
        for place, rest in {
            "springing": f"V_{s} * span / 2 + H_{s} * Ys",
            "quarter": f"V_{s} * span / 4 - H_{s} * y_quarter - {quarter} * w * span^2",
            "crown": f"H_{s} * y_crown - {crown} * w * span^2",
        }.items():
            yield (
                f"{name}: M {place}",
                (f"M_{s} - {rest}", frame.format(f"moment[{PLACES[place]}]")),
            )
    for name, s in STRAINS.items():
        yield f"{name}: H", f"H_{s}"
        yield from ((f"{name}: M {place}", f"M_{s}[{i}]") for place, i in PLACES.items())
    for name, (case, section) in COMBINATIONS.items():
        yield f"{name} combination: H", f"H_{case}"
        yield f"{name} combination: M", f"M_{case}"
        yield f"{name} combination: max", f"{section}.greatest"
        yield f"{name} combination: min", f"{section}.least"
    for case, (prefix, ground, thrust, reaction, point) in ABUTMENTS.items():
        # The earth's thrust counts as restoring, as the author has it.
        restoring = f"ab_W1 * ab_x1 + ab_W2 * ab_x2 + {reaction} * {point}[1] + ab_P * ab_P_y"
        yield f"abutment, {case}: resultant", f"{prefix}resultant"
        yield f"abutment, {case}: max", f"max({ground}.toe, {ground}.heel)"
        yield f"abutment, {case}: min", f"min({ground}.toe, {ground}.heel)"
        yield f"abutment, {case}: FS overturning", f"({restoring}) / ({thrust} * {point}[2])"
        yield f"abutment, {case}: FS sliding", f"{prefix}sliding"
    yield "abutment earth thrust", "ab_P"
    yield "counterfort depth", "cf_d_shear"
