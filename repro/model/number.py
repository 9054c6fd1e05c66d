"""A printed number: a string with a precision."""

from dataclasses import dataclass
from decimal import Decimal

from repro.model.location import Location, Place


@dataclass(frozen=True, slots=True)
class Number:
    """`text` is as printed, and `value` is signed.

    `step` is the size of the last printed digit: 0.01 for `0.50`, 1 for `1,200`.
    `misread` marks a value that had to be guessed from damaged text, such as `745.836.80`.
    """

    text: str
    value: float
    step: float
    location: Location
    unit: str = ""
    misread: bool = False

    @property
    def place(self) -> Place:
        return self.location.place

    @property
    def plain(self) -> str:
        """A plain decimal with the printed digits: `1,200.50` gives `1200.50`."""
        return format_like(self.value, self.step)

    @property
    def digits(self) -> str:
        """The printed digits without sign, point or leading zeros."""
        return self.plain.lstrip("-").replace(".", "").lstrip("0")

    @property
    def coarse_step(self) -> float:
        """The step if the trailing zeros of a whole number only hold places: 100 for `1,200`."""
        if self.step != 1 or not self.value:
            return self.step
        digits = self.digits
        return float(10 ** (len(digits) - len(digits.rstrip("0"))))


def format_like(value: float, step: float) -> str:
    """`value` as a plain decimal, to as many places as `step` needs."""
    exponent = Decimal(f"{step:.6g}").normalize().as_tuple().exponent
    places = max(0, -exponent) if isinstance(exponent, int) else 0
    if step and f"{step:.0e}" != f"{step:.6e}".replace(".000000", ""):
        places = min(places, 4)  # a twelfth or a third has no last decimal place
    return f"{value + 0.0:.{places}f}"


def format_value(value: float, digits: int = 6) -> str:
    """A computed value for a message: grouped thousands, no exponent, no false precision."""
    if abs(value) >= 10**digits:
        return f"{value:,.0f}"
    return f"{Decimal(f'{value + 0.0:.{digits}g}'):,f}"
