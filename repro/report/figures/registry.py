"""Which function draws each kind of figure.

A module of this package joins by decorating a function with `@drawing("its-kind")`.
"""

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

PACKAGE = "repro.report.figures"

Draw = TypeVar("Draw", bound=Callable[..., None])


@dataclass(frozen=True, slots=True)
class Drawing:
    """`draw(figure, **spec.data)` fills an empty figure that is `height` inches high."""

    draw: Callable[..., None]
    height: float


_DRAWINGS: dict[str, Drawing] = {}


def drawing(kind: str, height: float = 3.4) -> Callable[[Draw], Draw]:
    """Register a function as the way to draw `kind`. It may change the figure's height."""

    def register(draw: Draw) -> Draw:
        _DRAWINGS[kind] = Drawing(draw, height)
        return draw

    return register


def find_drawing(kind: str) -> Drawing | None:
    if kind not in _DRAWINGS:
        _import_drawings()
    return _DRAWINGS.get(kind)


def known_kinds() -> list[str]:
    _import_drawings()
    return sorted(_DRAWINGS)


def _import_drawings() -> None:
    folders = importlib.import_module(PACKAGE).__path__
    for module in pkgutil.walk_packages(folders, f"{PACKAGE}."):
        importlib.import_module(module.name)
