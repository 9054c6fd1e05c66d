"""Values that were copied wrongly from where they were computed."""

from collections.abc import Iterator
from itertools import pairwise

from repro.check.diagnosis import TRANSPOSED, WRONG_SIGN, digit_slip, power_of_ten
from repro.check.figures import Figure, Role
from repro.check.judge import BY_CONVENTION
from repro.check.links import Source
from repro.check.precision import significant_digits
from repro.extract.units import units_clash
from repro.model.check import Cause, Check, Link, Slip, Status
from repro.model.expression import evaluate, operation
from repro.model.location import Place
from repro.model.number import Number, format_like, format_value

NEAR_SOURCES = 12
"""How many sources back a near miss is looked for, where the arithmetic itself holds."""

BETTER_FIT = 3
"""How many times closer the result must come with the earlier value, to prove that it was used."""

SWAP_LINES = 6


def near_miss(printed: Number, earlier: float) -> str:
    """How a printed number differs from an earlier one, if by one slip of copying."""
    ratio = abs(printed.value / earlier) if earlier else 0
    if not 1e-7 < ratio < 1e7 or ratio == 1:
        return ""
    if (power := power_of_ten(ratio)) and abs(ratio / 10.0**power - 1) < 0.005:
        return f"{10 ** abs(power):,} times too {'large' if power > 0 else 'small'}"
    if not 0.05 < ratio < 20:
        return ""
    own, other = printed.plain.lstrip("-"), format_like(abs(earlier), printed.step)
    figures = (text.replace(".", "").strip("0") for text in (own, other))
    return digit_slip(own, other) or (digit_slip(*figures) if len(own) == len(other) else "")


def miscopy(use: Figure, source: Figure, right: float, how: str, status: Status) -> Check:
    number = use.number
    is_certain = status is Status.DISCREPANCY
    verb = "is miscopied" if is_certain else "may be miscopied"
    return Check(
        "carry",
        status,
        use.location,
        f"{number.text} {verb} from the {format_value(right, 12)} of {source.location}: {how}",
        printed=number.value,
        recomputed=right,
        result=number,
        formula=source.number
        if right * source.number.value > 0
        else operation("neg", source.number),
        label=use.label,
        slip=Slip(number, right, how) if is_certain else None,
        table=use.table,
    )


def find_miscopy(use: Figure, recent: list[Source]) -> tuple[Check, Link] | None:
    """For a figure that repeats nothing: the earlier one that it was meant to repeat."""
    number = use.number
    if significant_digits(number) < 4 or (use.check and use.check.status is not Status.OK):
        return None
    for source in reversed(recent[-NEAR_SOURCES:]):
        origin = source.figure
        if (use.table and use.table == origin.table) or units_clash(
            number.unit, origin.number.unit
        ):
            continue
        if significant_digits(origin.number) < 4 or not 0.1 < abs(number.value / source.value) < 10:
            continue
        how = near_miss(number, source.value)
        if how and (status := _weigh(use, source, how)):
            link = Link(origin.number, number, -1 if number.value * source.value < 0 else 1)
            return miscopy(use, origin, source.value * link.factor, how, status), link
    return None


def _weigh(use: Figure, source: Source, how: str) -> Status | None:
    """Two results of one design often differ in one digit, so a near miss needs more evidence."""
    number, origin = use.number, source.figure
    digits = significant_digits(number)
    if abs(abs(number.value) - abs(source.value)) < 2 * number.coarse_step:
        return None
    if _result_fits_better(use, source) or (how == TRANSPOSED and digits > 4):
        return Status.DISCREPANCY
    if use.role is Role.OPERAND:
        is_named = origin.symbol in use.formula_symbols
    else:
        is_named = bool(use.symbol) and use.symbol == origin.symbol
    if is_named and origin.role is Role.RESULT:
        return Status.DISCREPANCY if digits > 4 or how == TRANSPOSED else Status.DOUBTFUL
    is_copy = use.role is Role.OPERAND and origin.role is Role.RESULT and not use.table
    if is_copy and digits > 4:
        return Status.DISCREPANCY
    return Status.DOUBTFUL if is_copy and how == TRANSPOSED else None


def _result_fits_better(use: Figure, source: Source) -> bool:
    check = use.check
    if not (check and check.formula and check.result):
        return False
    right = abs(source.value) if use.number.value > 0 else -abs(source.value)
    as_printed = abs(evaluate(check.formula) - check.result.value)
    as_meant = abs(evaluate(check.formula, {use.number.place: right}) - check.result.value)
    return as_printed > 2 * check.result.coarse_step and as_meant * BETTER_FIT < as_printed


def find_dropped_signs(links: list[Link], figures: dict[Place, Figure]) -> None:
    """A working with a written minus, a result without it, and a later use that has it back."""
    for link in links:
        source, use = figures[link.source.place], figures[link.use.place]
        check = source.check
        if link.factor > 0 or source.role is not Role.RESULT or use.role is not Role.CELL:
            continue
        is_unsigned = link.source.text[0] not in "+-" and link.use.value < 0
        if check and is_unsigned and check.status is Status.OK and BY_CONVENTION in check.message:
            check.status, check.cause = Status.DISCREPANCY, Cause.COPY
            check.recomputed = -(check.recomputed or 0)
            check.slip = Slip(link.source, -link.source.value, WRONG_SIGN)
            check.message = (
                f"{link.source.text} has lost the minus of its working, which {use.location} has"
            )


def find_swaps(figures: list[Figure]) -> Iterator[Check]:
    """Two values listed under each other's names, as the work that uses them shows."""
    by_value: dict[float, set[str]] = {}
    for use in figures:
        if use.role is Role.OPERAND and use.symbol:
            by_value.setdefault(abs(use.number.value), set()).add(use.symbol[0])
    stated = [f for f in figures if f.role is Role.STATED and significant_digits(f.number) > 3]
    for first, second in pairwise(stated):
        names = _letter(first), _letter(second)
        if not all(names) or names[0] == names[1]:
            continue
        is_near = second.location.line - first.location.line <= SWAP_LINES
        used_for = [by_value.get(abs(figure.number.value)) for figure in (second, first)]
        if is_near and used_for == [{names[0]}, {names[1]}] and _is_one_list(first, second):
            yield _swapped(first, second)
            yield _swapped(second, first)


def _letter(figure: Figure) -> str:
    """The letter in a label such as `numerator for V`: not the symbol that is being defined."""
    *words, last = figure.label.split() or [""]
    return last[0] if words and (len(last) == 1 or last[1] == "_") else ""


def _is_one_list(first: Figure, second: Figure) -> bool:
    return first.label.split()[:-1] == second.label.split()[:-1]


def _swapped(figure: Figure, other: Figure) -> Check:
    number, right = figure.number, other.number
    message = f"{number.text} has changed places with the {right.text} of {other.location}"
    return misstated(figure, Slip(number, right.value, "two values swapped"), message)


def misstated(figure: Figure, slip: Slip, message: str) -> Check:
    """A value stated with no working, where the work that uses it has the right one."""
    return Check(
        "carry",
        Status.DISCREPANCY,
        figure.location,
        message,
        printed=slip.number.value,
        recomputed=slip.corrected,
        label=figure.label,
        slip=slip,
        cause=Cause.COPY,
    )
