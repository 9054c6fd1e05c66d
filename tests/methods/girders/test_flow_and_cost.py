import math

import pytest

from repro.methods.hydraulics import manning_discharge, manning_velocity
from repro.methods.quantities import bill_quantity, cost_estimate, schedule_weight

METRES_PER_FOOT = 0.3048


def test_manning_in_feet_agrees_with_its_metric_form():
    metric = 2.0 ** (2 / 3) * math.sqrt(0.001) / 0.03
    in_feet = manning_velocity(2.0 / METRES_PER_FOOT, 0.001, 0.03)
    assert in_feet * METRES_PER_FOOT == pytest.approx(metric, rel=1e-4)  # 1.486 has four digits


def test_a_full_pipe_meets_the_handbook_form():
    flow = manning_discharge(math.pi * 3**2 / 4, math.pi * 3, 0.002, 0.013)
    assert flow == pytest.approx(0.463 / 0.013 * 3 ** (8 / 3) * math.sqrt(0.002), rel=1e-3)


def test_water_does_not_run_uphill():
    with pytest.raises(ValueError, match="slope"):
        manning_velocity(2, -0.001, 0.03)


def test_a_schedule_becomes_a_bill_and_a_cost():
    beams = schedule_weight([4, 30], [20, 5], [2.5, 0.4], members=5)
    steel = bill_quantity([beams, 700], waste=0.10)
    estimate = cost_estimate([steel, 1], [0.5, 400], fee=0.15)
    assert (beams, steel) == pytest.approx((1300, 2200))
    assert estimate.items == pytest.approx((1100, 400))
    assert (estimate.subtotal, estimate.total) == pytest.approx((1500, 1725))
