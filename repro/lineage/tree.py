"""A figure's ancestry and descendants as trees, and those trees as text."""

from collections import deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from repro.model.number import format_value

DEEPEST = 100
Key = TypeVar("Key", bound=Hashable)


@dataclass(slots=True)
class Node:
    """`printed` is text, as on the page. `corrected` is None where no slip changes the figure.

    `repeated` marks a figure whose branches stand elsewhere in the tree, and `omitted` counts
    branches for which there was no room.
    """

    name: str
    line: int | None
    page: int | None
    printed: str
    unit: str = ""
    working: str = ""
    corrected: float | None = None
    remark: str = ""
    repeated: bool = False
    omitted: int = 0
    branches: list["Node"] = field(default_factory=list)

    def __str__(self) -> str:
        place = f"page {self.page}" if self.page else f"line {self.line}" if self.line else ""
        value = " = ".join(filter(None, [self.working, f"{self.printed} {self.unit}".strip()]))
        corrected = "" if self.corrected is None else f"-> {format_value(self.corrected)} corrected"
        parts = [place, f"{self.name}:" if self.name and value else self.name, value, corrected]
        parts += [f"[{self.remark}]" if self.remark else "", "(shown elsewhere)" * self.repeated]
        return "  ".join(filter(None, parts))


@dataclass(slots=True)
class Lineage:
    figure: Node
    came_from: Node
    leads_to: Node


@dataclass(slots=True)
class Explanation:
    """One lineage for each figure that the line or name stands for. Print it to see the trees."""

    lineages: list[Lineage]
    notes: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        parts = ["\n".join(lineage_lines(lineage)) for lineage in self.lineages]
        return "\n\n".join([*parts, *self.notes])

    __repr__ = __str__


def grow(
    root: Key,
    neighbours: Callable[[Key], Sequence[Key]],
    describe: Callable[[Key], Node],
    most: int,
) -> Node:
    """Breadth first, so that the `most` figures shown are the nearest, each opened only once."""
    top = describe(root)
    waiting, seen, room = deque([(root, top, 0)]), {root}, most
    while waiting:
        key, node, depth = waiting.popleft()
        keys = neighbours(key)
        shown = keys[: room if depth < DEEPEST else 0]
        node.omitted, room = len(keys) - len(shown), room - len(shown)
        for each in shown:
            node.branches.append(branch := describe(each))
            if each in seen:
                branch.repeated = bool(neighbours(each))
            else:
                seen.add(each)
                waiting.append((each, branch, depth + 1))
    return top


def lineage_lines(lineage: Lineage) -> Iterator[str]:
    yield str(lineage.figure)
    for heading, tree, otherwise in (
        ("It came from", lineage.came_from, "It was not traced to any earlier figure."),
        ("What rests on it", lineage.leads_to, "No later figure was traced to it."),
    ):
        lines = list(branch_lines(tree, "  "))
        yield from [f"  {heading}", *lines] if lines else [f"  {otherwise}"]


def branch_lines(node: Node, indent: str) -> Iterator[str]:
    for number, branch in enumerate(node.branches, 1):
        is_last = number == len(node.branches) and not node.omitted
        is_cut = branch.omitted and not branch.branches
        yield f"{indent}{'└─' if is_last else '├─'} {branch}" + (" ..." if is_cut else "")
        if not is_cut:
            yield from branch_lines(branch, indent + ("   " if is_last else "│  "))
    if node.omitted:
        yield f"{indent}└─ and {node.omitted:,} more"
