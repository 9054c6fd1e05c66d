"""The arch studies."""

import numpy as np
import pytest
from pytest import approx

ZAHKA, ZICKGRAF, TAYLOR = "zahka-1945", "zickgraf-lovelace-1913", "taylor-thompson"


def test_bitars_springing_passes_by_his_method_and_fails_in_the_frame(shipped):
    bitar = shipped("bitar-1951")
    # The figures are those of a separate recomputation, which rounds differently.
    assert bitar.verdict("Springing stress").values == approx((640.8, 649.5, 665.2), rel=0.002)
    assert bitar.ways("Springing stress") == (True, True, False)
    assert bitar.verdict("Quarter-point stress").values[0] == 476.1
    assert bitar.ways("Quarter-point stress") == (False, True, True)


def test_bitars_full_load_thrust_is_redone_from_tables_4_to_6(shipped):
    thrust = shipped("bitar-1951").step("h_all")
    assert thrust.printed == 189.2
    assert thrust.corrected == approx(thrust.independent, rel=0.005)  # twenty divisions


def test_zahkas_influence_ordinates_are_reproduced(shipped):
    figure = next(spec for spec in shipped(ZAHKA).run.figures if spec.kind == "arch-influence")
    for panel in figure.data["panels"]:
        x, y = panel["x"], panel["y"]
        for version in "corrected", "independent":
            line = np.interp(x["printed"], x[version], y[version])
            # Sizes alone, since one ordinate has lost its sign. His elastic centre is 0.02 ft
            # low, which moves his moments by 4% of their peak.
            peak = np.abs(y[version]).max()
            assert np.abs(y["printed"]) == approx(np.abs(line), abs=0.05 * peak)


def test_zahkas_temperature_thrust_is_reproduced_and_its_excess_is_the_length_of_the_arc(shipped):
    zahka = shipped(ZAHKA)
    thrust = zahka.step("H_fall")
    assert thrust.corrected == approx(thrust.printed, rel=0.01)
    assert thrust.independent == approx(zahka.step("H_fall_on_arc").corrected, rel=0.005)
    assert thrust.printed / thrust.independent == approx(1.08, abs=0.01)


def test_zahkas_springing_is_in_tension_and_fails_as_a_cracked_section(shipped):
    zahka = shipped(ZAHKA)
    assert zahka.step("fc2_springing_neg").from_printed == approx(523, abs=1)
    assert zahka.step("far_face_springing").corrected < -250
    assert zahka.step("fc_cracked_springing").from_printed == approx(675, abs=1)
    assert zahka.ways("Concrete at the springing, uncracked")[1:] == (True, True)
    assert zahka.ways("Concrete at the springing, cracked")[1:] == (False, True)


def test_zickgrafs_geometry_is_marked_as_recovered_and_gives_the_sums_of_table_3(shipped):
    zickgraf = shipped(ZICKGRAF)
    assert {zickgraf.step(name).basis for name in ("x", "y", "w", "I", "span", "a")} == {
        "recovered"
    }
    for name in "sum_w", "sum_x", "sum_y", "sum_xy", "sum_yy":
        assert zickgraf.step(name).corrected == approx(zickgraf.step(name).printed, rel=4e-4)


@pytest.mark.parametrize(("point", "tolerance"), [("C", 0.007), ("B", 0.007), ("A", 0.04)])
def test_the_rebuilt_arch_gives_the_legible_ordinates_of_table_4(shipped, point, tolerance):
    # The load at A' stands 17 in from the last division's centre, so its arm is least certain.
    for force in "HVM":
        step = shipped(ZICKGRAF).step(f"{force}_{point}")
        assert step.corrected == approx(step.printed, rel=tolerance)


def test_the_rib_shortening_that_zickgraf_dismisses_is_the_same_by_hand_and_in_the_frame(shipped):
    lost = shipped(ZICKGRAF).step("thrust_lost")
    assert lost.corrected == approx(lost.independent, abs=0.1)
    assert 5 < lost.corrected < 7


def test_taylor_and_thompsons_cracked_stress_needs_the_depth_squared(shipped):
    stress = shipped(TAYLOR).step("fc_all")
    assert stress.printed / stress.from_printed == approx(1.97, abs=0.005)
    assert stress.corrected == approx(288, abs=1)
