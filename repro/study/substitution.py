"""A step's formula with the printed values put in."""

import math

from repro.model.number import format_value
from repro.study.definition import Step
from repro.study.formulas.calls import Record, Value
from repro.study.formulas.functions import FUNCTIONS, ITEMWISE
from repro.study.formulas.grammar import Node, written
from repro.study.formulas.units import Quantity, Unit
from repro.study.runs import Runs

DIGITS = 7
MOST_ITEMS_WRITTEN = 4
OF_WHOLE_LISTS = FUNCTIONS.keys() - ITEMWISE


def substitution(step: Step, runs: Runs, item: int) -> str:
    """Where lists are worked item by item, only that item of each is shown."""
    formula, result = step.formula, runs.from_printed[step.name]
    if formula is None:
        return ""
    length = result.magnitude.size if isinstance(result, Quantity) else 1
    if formula.kind == "items" and len(formula.children) == length:
        formula, length = formula.children[item], 1
    if formula.kind == "field":
        return f"{_call_behind(formula.children[0], runs)}.{formula.text}"
    return _substituted(formula, runs, item, length)


def _call_behind(record: Node, runs: Runs) -> str:
    if record.kind == "name" and isinstance(runs.printed[record.text], Record):
        record = runs.study.steps[record.text].formula or record
    return _substituted(record, runs, 0, 1)


def _substituted(formula: Node, runs: Runs, item: int, length: int) -> str:
    operands = {
        id(child)
        for node in formula.walk()
        for child in node.children
        if node.kind in ("infix", "negative")
    }

    def text_of(node: Node) -> str | None:
        takes_whole_lists = node.kind == "call" and node.text in OF_WHOLE_LISTS
        unit = _unit_of(node, runs, length)
        value = _value_of(node, runs) if unit else None
        if unit and isinstance(value, Quantity) and value.dimension == unit.dimension:
            numbers = unit.measure(value).ravel().tolist()
            shown = [numbers[item]] if len(numbers) == length > 1 else numbers
            text = _written_value(shown, unit)
            is_compound = text.startswith("-") or any(mark in unit.text for mark in "*/ ")
            return f"({text})" if is_compound and id(node) in operands else text
        if length > 1 and (takes_whole_lists or node.kind in ("field", "item", "part")):
            return _substituted(node, runs, 0, 1)
        return None

    return written(formula, text_of)


def _value_of(node: Node, runs: Runs) -> Value | None:
    return runs.printed[node.text] if node.kind == "name" else runs.quantity(node, runs.printed)


def _unit_of(node: Node, runs: Runs, length: int) -> Unit | None:
    """Of a step, or of what is only picked out of steps or put together from them."""
    is_joined = length > 1 and (node.kind == "items" or (node.kind, node.text) == ("call", "join"))
    if node.kind not in ("name", "item", "part") and not is_joined:
        return None
    names = node.texts("name")
    calls_method = any(name not in FUNCTIONS for name in node.texts("call"))
    if not names or calls_method or not isinstance(runs.printed[names[0]], Quantity):
        return None
    return runs.unit_of(runs.study.steps[names[0]])


def _written_value(numbers: list[float], unit: Unit) -> str:
    shown = numbers[:MOST_ITEMS_WRITTEN]
    texts = [format_value(number, DIGITS) if math.isfinite(number) else "?" for number in shown]
    if len(numbers) > 1:
        more = "; …" if len(numbers) > len(shown) else ""
        return f"[{'; '.join(texts)}{more}] {unit.text}".strip()
    return f"{texts[0]} {unit.text}".strip()
