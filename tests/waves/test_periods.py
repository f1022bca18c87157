import numpy as np
import pytest

from shiproute.base.units import GRAVITY_MS2
from shiproute.waves import periods
from shiproute.waves.periods import long_term_tz, median_tz_s


def test_periods_rise_with_height_and_are_never_too_steep():
    hs_m = np.linspace(0, 25, 51)[:, None, None]
    tz_s = median_tz_s(hs_m, np.linspace(1, 12, 12)[:, None], np.linspace(0, 8, 9))
    assert tz_s.shape == (51, 12, 9) and tz_s.min() > 0
    assert np.all(np.diff(tz_s, axis=0) > 0) and np.all(np.diff(tz_s, axis=1) > 0)
    assert (2 * np.pi * hs_m / (GRAVITY_MS2 * tz_s**2)).max() < 1 / 12.8


@pytest.mark.parametrize(("tz_mean_s", "hs_mean_m"), [(4.6, 1.0), (6.7, 2.5), (7.4, 2.0)])
def test_the_mean_sea_has_about_the_mean_period(tz_mean_s, hs_mean_m):
    assert median_tz_s(hs_mean_m, tz_mean_s, hs_mean_m) == pytest.approx(tz_mean_s, rel=0.03)


def test_long_term_periods_are_those_of_rec34_rev1(shared_data):
    table = np.genfromtxt(shared_data / "tables" / "rec34_rev1.csv", delimiter=",")[:, 1:]
    counts = table[1:].sum(axis=0)
    tz_s, probability = long_term_tz()
    assert tz_s == pytest.approx(table[0, counts > 0])
    assert probability == pytest.approx(counts[counts > 0] / counts.sum())


def test_the_constants_are_those_that_the_buoys_and_the_bundled_atlas_give(shared_data):
    pytest.importorskip("pandas")
    from tools import fit_periods

    seas = fit_periods.read_buoys(shared_data).iloc[::7]
    constants = fit_periods.fit(seas)
    assert constants == pytest.approx([periods.WIND_SEA_S2_PER_M, periods.SWELL_SHARE], rel=0.02)
    rough = seas[seas["hs_m"] > fit_periods.ROUGH_HS_M]
    scatter = np.log(rough["tz_s"] / fit_periods.predicted_s(rough, constants)).std()
    assert scatter == pytest.approx(periods.LN_TZ_STD, abs=0.01)
