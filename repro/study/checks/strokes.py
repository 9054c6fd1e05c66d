"""What a number may have been before one wrong stroke of a typist, or of OCR."""

from repro.model.number import Number

LONGEST_NUMBER = 15
SHIFTS = (1e-3, 1e-2, 0.1, 10, 100, 1000)


def one_stroke_from(number: Number) -> list[float]:
    """With one digit changed, two neighbours swapped, or the point moved."""
    text = number.plain
    places = [i for i, mark in enumerate(text[:LONGEST_NUMBER]) if mark.isdigit()]
    changed = [text[:i] + digit + text[i + 1 :] for i in places for digit in "0123456789"]
    swapped = [text[:i] + text[i + 1] + text[i] + text[i + 2 :] for i in places if i + 1 in places]
    values = {*map(float, changed + swapped), *(number.value * shift for shift in SHIFTS)}
    return sorted(values - {float(text), number.value, 0.0})


def as_meant(number: Number, right: float, allowance: float) -> float:
    """The author's own figure for `right`, if one stroke turned it into `number`."""
    nearest = min(one_stroke_from(number), key=lambda value: abs(value - right), default=right)
    return nearest if abs(nearest - right) <= abs(right) * allowance else right
