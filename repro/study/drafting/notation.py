"""A document's arithmetic, written as a study's formula."""

from repro.model.expression import BINDING, Expression, Operation, Symbol

TIGHTEST = 4


def formula_text(expression: Expression, within: int = 0) -> str:
    """`within` is how tightly the surrounding operator binds. Angles are plain degrees."""
    if isinstance(expression, Symbol):
        return expression.name
    if not isinstance(expression, Operation):
        text = f"{expression.value:.12g}"
        return f"({text})" if within and expression.value < 0 else text
    operator, (first, *rest) = expression.operator, expression.operands
    if operator in ("sin", "cos", "tan"):
        return f"{operator}({formula_text(first, 2)} * 1 deg)"
    if operator in ("asin", "acos", "atan"):
        return f"({operator}({formula_text(first)}) / 1 deg)"
    if operator == "percent":
        return f"({formula_text(first, 2)} / 100)"
    if operator not in BINDING:
        return f"{operator}({formula_text(first)})"
    binding = BINDING[operator]
    if operator == "neg":
        text = f"-{formula_text(first, 2)}"
    else:
        left = formula_text(first, {"^": TIGHTEST, "+": 0, "-": 0}.get(operator, binding))
        others = (formula_text(term, binding + 1) for term in rest)
        text = ("^" if operator == "^" else f" {operator} ").join([left, *others])
    return f"({text})" if binding < within else text
