"""What a user may choose about an audit."""

from collections.abc import Callable
from dataclasses import dataclass

Progress = Callable[[str, int, int], None]
"""Called with what is being done, how many are done and how many there are."""


@dataclass(frozen=True, slots=True)
class Settings:
    """`allowance` is the relative error that slide-rule work may show: 0.02 is 2%."""

    allowance: float = 0.02
