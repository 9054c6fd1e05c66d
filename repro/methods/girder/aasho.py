"""Live loads of the AASHO specifications for highway bridges, 1935 to 1953. Pounds and feet."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

POUNDS_PER_TON = 2000.0
WHEELBASE = 14.0
LONGEST_TRAILER = 30.0
FRONT_AXLE_SHARE = 0.2
H_TRAIN_GAP = 30.0
H_TRAIN_FOLLOWER_SHARE = 0.75
GREATEST_IMPACT = 0.30
SHORT_SLAB_SPAN = 7.0


@dataclass(frozen=True, slots=True)
class Vehicle:
    """Axle `loads`, and their `offsets` behind the first axle.

    `ends` lists, for a train, how many axles there are up to the end of each truck. A train may
    be cut short there, so that a truck which would only relieve the girder is left off.
    """

    loads: tuple[float, ...]
    offsets: tuple[float, ...]
    ends: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        if not self.loads or len(self.loads) != len(self.offsets):
            raise ValueError("a vehicle needs at least one axle, and an offset for each")
        if any(later <= earlier for earlier, later in pairwise(self.offsets)):
            raise ValueError("each axle must be behind the one before it")

    def scaled(self, factor: float) -> "Vehicle":
        """The same axles with every load multiplied: 0.5 gives one line of wheels."""
        return Vehicle(tuple(factor * load for load in self.loads), self.offsets, self.ends)


def h_truck(tons: float = 20) -> Vehicle:
    """The two-axle H truck of a gross weight in tons of 2,000 lb: 20 for H20."""
    weight = tons * POUNDS_PER_TON
    front = FRONT_AXLE_SHARE * weight
    return Vehicle((front, weight - front), (0.0, WHEELBASE))


def hs_truck(tons: float = 20, trailer: float = WHEELBASE) -> Vehicle:
    """The H-S tractor and semi-trailer: 20 for H20-S16. Its last axle trails by 14 to 30 ft."""
    if not WHEELBASE <= trailer <= LONGEST_TRAILER:
        raise ValueError("the trailer's axle must be 14 to 30 ft behind the tractor")
    front, rear = h_truck(tons).loads
    return Vehicle((front, rear, rear), (0.0, WHEELBASE, WHEELBASE + trailer))


def truck_train(trucks: Sequence[Vehicle], gap: float) -> Vehicle:
    """Trucks in file, with `gap` from the last axle of one to the first axle of the next."""
    loads: list[float] = []
    offsets: list[float] = []
    ends = []
    for truck in trucks:
        start = offsets[-1] + gap if offsets else 0.0
        loads += truck.loads
        offsets += [start + offset for offset in truck.offsets]
        ends.append(len(loads))
    return Vehicle(tuple(loads), tuple(offsets), tuple(ends))


def h_truck_train(tons: float = 20, each_side: int = 2) -> Vehicle:
    """The 1935 train: an H truck between others of three quarters its weight, 30 ft apart."""
    truck = h_truck(tons)
    others = [truck.scaled(H_TRAIN_FOLLOWER_SHARE)] * each_side
    return truck_train([*others, truck, *others], H_TRAIN_GAP)


def impact_fraction(loaded_length: float, limit: float = GREATEST_IMPACT) -> float:
    """50 / (L + 125) for a loaded length in ft, and no more than `limit`."""
    if loaded_length < 0:
        raise ValueError("the loaded length cannot be negative")
    return min(50 / (loaded_length + 125), limit)


def lane_reduction(lanes: int) -> float:
    """The share of the live load that is kept when so many lanes are loaded at once."""
    if lanes < 1:
        raise ValueError("at least one lane must be loaded")
    return {1: 1.0, 2: 1.0, 3: 0.9}.get(lanes, 0.75)


def wheel_share(spacing: float, divisor: float = 5.0) -> float:
    """The lines of wheels that an interior girder carries, at a spacing in ft.

    The divisor is 5 ft under a concrete deck with two lanes or more, for spacings up to 10.5 ft.
    """
    return spacing / divisor


def slab_width(span: float) -> float:
    """The width in ft over which one wheel spreads on a slab that spans across the traffic."""
    return 0.6 * span + 2.5 if span <= SHORT_SLAB_SPAN else 0.4 * span + 3.75


def slab_wheel_moment(wheel: float, span: float, continuous: bool = True) -> float:
    """The moment in ft-lb on a 1 ft strip of deck slab under a wheel in lb, before impact."""
    return (0.2 if continuous else 0.25) * wheel / slab_width(span) * span
