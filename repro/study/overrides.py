"""Other values for a study's steps, to answer "what if"."""

import re
from collections.abc import Mapping

from repro.study.definition import Step
from repro.study.formulas.grammar import parse_formula
from repro.study.formulas.units import Quantity
from repro.study.mistakes import Incomputable, Mistake, Origin, unknown
from repro.study.runs import Runs

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
VALUE = re.compile(rf"(?P<numbers>{NUMBER}|\[[^\]]*\])\s*(?P<unit>.*)")
GROUPED = re.compile(r"^[-+]?\d{1,3}(?:,\d{3})+(?!\d)")


def read_overrides(overrides: Mapping[str, str | float], runs: Runs) -> dict[str, Quantity]:
    values = {}
    for name, text in overrides.items():
        with Origin("--set", entry=f"{name}={text}").blamed():
            if name not in runs.study.steps:
                advice = "Run with --steps to see the names."
                raise unknown("step", name, runs.study.steps, advice)
            values[name] = _value(str(text).strip(), runs.study.steps[name], runs)
    return values


def _value(text: str, step: Step, runs: Runs) -> Quantity:
    match = VALUE.fullmatch(GROUPED.sub(lambda digits: digits[0].replace(",", ""), text))
    numbers = parse_formula(match["numbers"]) if match else None
    if not match or not numbers or numbers.texts("name") or numbers.texts("call"):
        raise Mistake("the value is a number or a list, such as 150, '7 kPa' or '[50, 72] in'.")
    own = runs.unit_of(step)
    unit = runs.study.units[match["unit"]] if match["unit"] else own
    try:
        value = unit.of(runs.study.units[""].measure(runs.evaluator.quantity(numbers, {})))
    except Incomputable:
        raise Mistake("the value is not a finite number.") from None
    old = runs.printed[step.name]
    if old is None and step.unit is None:
        return value
    if old is not None and not isinstance(old, Quantity):
        raise Mistake("this step is not a number. Set one of its inputs.")
    own.measure(value)
    if old is None or old.magnitude.shape == value.magnitude.shape:
        return value
    if value.is_list:
        raise Mistake(f"the step has {old.magnitude.size} values. Give as many, or one for all.")
    return old.with_magnitude(0 * old.magnitude + value.magnitude)
