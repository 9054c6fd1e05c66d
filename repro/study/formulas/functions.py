"""The arithmetic and the functions of a formula, with their rules for units."""

from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np

from repro.study.formulas.units import ANGLE, PURE, Array, Dimension, Quantity, describe, powers_of
from repro.study.mistakes import Incomputable, Mistake

LONGEST_LIST = 1000
ROUNDING_NOISE = 1e-9


def combine(operator: str, left: Quantity, right: Quantity) -> Quantity:
    a, b = matched(left, right)
    if operator in "+-":
        dimension = common_dimension([left, right], "add" if operator == "+" else "subtract")
        return Quantity(np.asarray(a + b if operator == "+" else a - b), dimension)
    if operator == "*":
        return Quantity(np.asarray(a * b), left.dimension * right.dimension)
    if operator == "/":
        return Quantity(np.asarray(a / b), left.dimension / right.dimension)
    _require(right, PURE, "an exponent")
    if left.dimension == PURE:
        return Quantity(np.asarray(a**b))
    if right.is_list or not np.isfinite(b):
        raise Mistake("a value with a unit can only be raised to one finite power.")
    return _power(left, float(b))


def matched(left: Quantity, right: Quantity) -> tuple[Array, Array]:
    """Magnitudes that can be taken item by item."""
    a, b = left.magnitude, right.magnitude
    shared = min(a.ndim, b.ndim)
    if shared and a.shape[-shared:] != b.shape[-shared:]:
        raise Mistake(
            f"a list of {a.shape[-1]} items meets a list of {b.shape[-1]}. "
            "Check the lines that each points to, or take a part such as x[1:5]."
        )
    return a, b


def common_dimension(values: Sequence[Quantity], action: str) -> Dimension:
    first = values[0].dimension
    for value in values:
        if value.dimension != first:
            raise Mistake(
                f"cannot {action} {describe(first)} and {describe(value.dimension)}. "
                "Give every number its unit, as in '2 in', and look for a missing factor."
            )
    return first


def join(*values: Quantity) -> Quantity:
    dimension = common_dimension(values, "join")
    check_length(sum(value.magnitude.size for value in values))
    return Quantity(np.concatenate([value.magnitude.ravel() for value in values]), dimension)


def check_length(length: float) -> None:
    if not 1 <= length <= LONGEST_LIST:
        raise Mistake(f"a list has from 1 to {LONGEST_LIST:,} items, not {length:,.0f}.")


def _require(value: Quantity, dimension: Dimension, what: str) -> None:
    if value.dimension != dimension:
        raise Mistake(
            f"{what} must be {describe(dimension)}, not {describe(value.dimension)}. "
            "Check its unit; an angle is written like '30 deg'."
        )


def _power(value: Quantity, exponent: float) -> Quantity:
    powers = {
        name: round(power * exponent, 9) for name, power in powers_of(value.dimension).items()
    }
    dimension = Dimension({name: power for name, power in powers.items() if power})
    return Quantity(np.asarray(value.magnitude**exponent), dimension)


def _between(
    function: Callable[[Array], Array], takes: Dimension, gives: Dimension
) -> Callable[[Quantity], Quantity]:
    def apply(value: Quantity) -> Quantity:
        _require(value, takes, "the function's argument")
        return Quantity(np.asarray(function(value.magnitude)), gives)

    return apply


def _of_list(function: Callable[[Array], object]) -> Callable[[Quantity], Quantity]:
    def apply(items: Quantity) -> Quantity:
        result = np.asarray(function(np.atleast_1d(items.magnitude)))
        check_length(result.shape[-1] if result.ndim else 1)
        return items.with_magnitude(result)

    return apply


def _extreme(choose: np.ufunc) -> Callable[..., Quantity]:
    def pair(left: Quantity, right: Quantity) -> Quantity:
        common_dimension([left, right], "compare")
        return left.with_magnitude(choose(*matched(left, right)))

    def apply(first: Quantity, *others: Quantity) -> Quantity:
        if others:
            return reduce(pair, others, first)
        return first.with_magnitude(choose.reduce(first.magnitude.ravel()))

    return apply


def _sequence(first: Quantity, last: Quantity, count: Quantity) -> Quantity:
    common_dimension([first, last], "space values between")
    _require(count, PURE, "the count")
    if first.is_list or last.is_list or count.is_list:
        raise Mistake("sequence(first, last, count) takes single values, not lists.")
    check_length(float(count.magnitude))
    items = np.linspace(first.magnitude, last.magnitude, round(float(count.magnitude)))
    return first.with_magnitude(items)


def _interpolate(x: Quantity, xs: Quantity, ys: Quantity) -> Quantity:
    common_dimension([x, xs], "compare")
    if xs.magnitude.ndim != 1 or ys.magnitude.ndim != 1:
        raise Mistake("interpolate(x, xs, ys) takes two lists after x.")
    known, values = matched(xs, ys)
    margin = ROUNDING_NOISE * np.ptp(known)
    if np.any(x.magnitude < known.min() - margin) or np.any(x.magnitude > known.max() + margin):
        raise Incomputable("the point to interpolate at lies outside the list")
    order = np.argsort(known)
    return ys.with_magnitude(np.interp(x.magnitude, known[order], values[order]))


def _rounding(direction: int) -> Callable[[Quantity, Quantity], Quantity]:
    def apply(value: Quantity, step: Quantity) -> Quantity:
        common_dimension([value, step], "round with")
        size, unit = matched(value, step)
        steps = direction * np.ceil(direction * size / unit - ROUNDING_NOISE)
        return value.with_magnitude(steps * unit)

    return apply


FUNCTIONS: dict[str, Callable[..., Quantity]] = {
    "sqrt": lambda value: _power(value, 1 / 2),
    "cbrt": lambda value: _power(value, 1 / 3).with_magnitude(np.cbrt(value.magnitude)),
    "abs": lambda value: value.with_magnitude(np.abs(value.magnitude)),
    "exp": _between(np.exp, PURE, PURE),
    "ln": _between(np.log, PURE, PURE),
    "log": _between(np.log10, PURE, PURE),
    "sin": _between(np.sin, ANGLE, PURE),
    "cos": _between(np.cos, ANGLE, PURE),
    "tan": _between(np.tan, ANGLE, PURE),
    "asin": _between(np.arcsin, PURE, ANGLE),
    "acos": _between(np.arccos, PURE, ANGLE),
    "atan": _between(np.arctan, PURE, ANGLE),
    "min": _extreme(np.minimum),
    "max": _extreme(np.maximum),
    "sum": _of_list(lambda items: items.sum(axis=-1)),
    "mean": _of_list(lambda items: items.mean(axis=-1)),
    "cumsum": _of_list(lambda items: items.cumsum(axis=-1)),
    "diff": _of_list(np.diff),
    "reverse": _of_list(lambda items: items[..., ::-1]),
    "count": lambda items: Quantity(np.asarray(float(items.magnitude.size))),
    "join": lambda first, *others: join(first, *others),
    "sequence": _sequence,
    "interpolate": _interpolate,
    "round_up": _rounding(1),
    "round_down": _rounding(-1),
}
ITEMWISE = {"sqrt", "cbrt", "abs", "exp", "ln", "log", "round_up", "round_down"} | {
    prefix + name for prefix in ("", "a") for name in ("sin", "cos", "tan")
}
"""The functions for which each item of the result rests on the same item of the argument."""
