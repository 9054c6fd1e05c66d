"""The grammar of a study's formulas, and the trees that it gives."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedInput, v_args

from repro.study.mistakes import Mistake, quoted

LONGEST_FORMULA = 4000
DEEPEST_FORMULA = 100

GRAMMAR = r"""
?start: sum | sum COMPARISON sum -> infix
?sum: product | sum (PLUS | MINUS) product -> infix
?product: signed | product (TIMES | OVER) signed -> infix
?signed: power | MINUS signed -> negative | PLUS signed -> positive
?power: atom | atom RAISED signed -> infix
?atom: NUMBER [UNIT] -> literal
    | WORDS -> words
    | reference
    | "(" sum ")" -> bracketed
    | "[" sum ("," sum)* ","? "]" -> items
?reference: NAME -> name
    | NAME "(" [argument ("," argument)* ","?] ")" -> call
    | reference "." NAME -> field
    | reference "[" INDEX "]" -> item
    | reference "[" INDEX ":" INDEX "]" -> part
argument: sum | NAME "=" sum

COMPARISON: "<=" | ">=" | "<" | ">"
PLUS: "+"
MINUS: "-"
TIMES: /\*(?!\*)|×/
OVER: "/"
RAISED: "^" | "**"
NUMBER: /([0-9][0-9_]*(\.[0-9]+)?|\.[0-9]+)([eE][-+]?[0-9]+)?/
UNIT: /[A-Za-z][A-Za-z_]*(\^-?[0-9])?|%|\[[^\[\]]*\]/
NAME: /[^\W\d]\w*/
INDEX: /-?[0-9]{1,6}/
WORDS: /'[^']*'/
%ignore /\s+/
"""
CONSTANTS = ("pi", "true", "false")
COMPARISONS = ("<=", ">=", "<", ">")


@dataclass(frozen=True, slots=True, eq=False)
class Node:
    """`kind` is a rule of the grammar. `text` is its name, operator or digits.

    `detail` is a literal's unit, or the last index of a part.
    """

    kind: str
    text: str = ""
    children: tuple["Node", ...] = ()
    detail: str = ""
    depth: int = 1

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def texts(self, kind: str) -> list[str]:
        """The distinct names or calls in the formula, from left to right."""
        return list(dict.fromkeys(node.text for node in self.walk() if node.kind == kind))

    @property
    def is_comparison(self) -> bool:
        return self.kind == "infix" and self.text in COMPARISONS


def _branch(kind: str, text: str, *children: Node, detail: str = "") -> Node:
    depth = 1 + max((child.depth for child in children), default=0)
    if depth > DEEPEST_FORMULA:
        raise Mistake("the formula is too deeply nested. Split it into several steps.")
    return Node(kind, str(text), children, str(detail), depth)


@v_args(inline=True)
class _Builder(Transformer[Token, Node]):
    def infix(self, left: Node, operator: str, right: Node) -> Node:
        return _branch("infix", {"**": "^", "×": "*"}.get(operator, operator), left, right)

    def negative(self, _sign: str, operand: Node) -> Node:
        return _branch("negative", "", operand)

    def positive(self, _sign: str, operand: Node) -> Node:
        return operand

    def bracketed(self, inner: Node) -> Node:
        return _branch("bracketed", "", inner)

    def literal(self, digits: str, unit: str | None) -> Node:
        return Node("literal", digits.replace("_", ""), detail=(unit or "").strip("[]"))

    def words(self, text: str) -> Node:
        return Node("words", text[1:-1])

    def items(self, *items: Node) -> Node:
        return _branch("items", "", *items)

    def name(self, name: str) -> Node:
        return Node("constant" if name in CONSTANTS else "name", str(name))

    def call(self, name: str, *arguments: Node | None) -> Node:
        return _branch("call", name, *filter(None, arguments))

    def argument(self, *parts: Any) -> Node:
        return _branch("argument", parts[0] if len(parts) == 2 else "", parts[-1])

    def field(self, record: Node, name: str) -> Node:
        return _branch("field", name, record)

    def item(self, items: Node, index: str) -> Node:
        return _branch("item", index, items)

    def part(self, items: Node, first: str, last: str) -> Node:
        return _branch("part", first, items, detail=last)


@cache
def _parser() -> Lark:
    return Lark(GRAMMAR, parser="lalr", transformer=_Builder())


def parse_formula(text: str, comparison: bool = False) -> Node:
    """A value, or with `comparison` two values and the sign between them."""
    if len(text) > LONGEST_FORMULA:
        raise Mistake(f"the formula is over {LONGEST_FORMULA:,} characters. Split it into steps.")
    try:
        node: Any = _parser().parse(text)
    except UnexpectedInput as error:
        ended = getattr(getattr(error, "token", None), "type", "") == "$END"
        where = "it ends too soon" if ended else f"at {quoted(text[error.pos_in_stream :])}"
        raise Mistake(
            f"cannot read the formula {quoted(text)}: {where}. "
            "Check its brackets, and write * for every product."
        ) from None
    assert isinstance(node, Node)
    if node.is_comparison != comparison:
        raise Mistake('a verdict, and nothing else, compares two values: holds = "f <= allowed".')
    return node


def written(node: Node, substitute: Callable[[Node], str | None] = lambda node: None) -> str:
    """The formula as text. `substitute` may give other text for any part of it."""
    text = substitute(node)
    if text is not None:
        return text
    parts = [written(child, substitute) for child in node.children]
    match node.kind:
        case "infix" if node.text == "^":
            base = parts[0]
            return f"({base})^{parts[1]}" if " " in base and base[-1] != ")" else "^".join(parts)
        case "infix":
            return f" {node.text.replace('*', '×')} ".join(parts)
        case "negative":
            return f"-{parts[0]}"
        case "bracketed":
            return f"({parts[0]})"
        case "literal":
            return f"{node.text} {node.detail}".strip()
        case "items":
            return f"[{', '.join(parts)}]"
        case "call":
            return f"{node.text}({', '.join(parts)})"
        case "argument":
            return f"{node.text}={parts[0]}" if node.text else parts[0]
        case "field":
            return f"{parts[0]}.{node.text}"
        case "item":
            return f"{parts[0]}[{node.text}]"
        case "part":
            return f"{parts[0]}[{node.text}:{node.detail}]"
    return f"'{node.text}'" if node.kind == "words" else node.text
