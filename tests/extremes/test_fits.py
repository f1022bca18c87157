import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from shiproute.base.errors import InputError
from shiproute.extremes.fits import fit_extremes
from shiproute.extremes.samples import block_maxima, over_threshold, peaks


@pytest.mark.parametrize("shape", [-0.25, 0.0, 0.2])
def test_gev_and_gumbel_agree_with_scipy(shape):
    values = stats.genextreme.rvs(-shape, 100, 15, size=80, random_state=1)
    gev, gumbel = (fit_extremes(block_maxima(values, 24, 24), law) for law in ("gev", "gumbel"))
    c, location, scale = stats.genextreme.fit(values, -shape, loc=100, scale=15)
    assert (gev.shape, gev.location_mpa, gev.scale_mpa) == pytest.approx((-c, location, scale), abs=2e-3)
    assert (gumbel.location_mpa, gumbel.scale_mpa) == pytest.approx(stats.gumbel_r.fit(values), rel=1e-5)
    ln_l = stats.genextreme.logpdf(values, c, location, scale).sum()
    assert (gev.aic, gev.bic) == pytest.approx((6 - 2 * ln_l, 3 * np.log(80) - 2 * ln_l))
    model, observed = gev.qq_points_mpa()
    assert observed[::-1] == pytest.approx(np.sort(values))
    assert model[::-1] == pytest.approx(stats.genextreme.ppf(np.arange(1, 81) / 81, c, location, scale), rel=1e-4)


def test_weibull_agrees_with_scipy_and_bins_do_not_move_it():
    values = stats.weibull_min.rvs(1.3, scale=20, size=20_000, random_state=2)
    shape, _, scale = stats.weibull_min.fit(values, floc=0)
    exact = fit_extremes(peaks(values, 40), "weibull")
    assert (exact.shape, exact.scale_mpa) == pytest.approx((shape, scale), rel=1e-4)
    counts = np.bincount((values // 2).astype(int))
    binned = fit_extremes(peaks(2.0 * np.arange(len(counts)), 40, 15, counts, 2.0), "weibull")
    unbinned = fit_extremes(peaks(values, 40, 16), "weibull")
    assert binned.return_levels([400])[0].level_mpa == pytest.approx(
        unbinned.return_levels([400])[0].level_mpa, rel=0.005
    )


def test_weibull_above_a_threshold_recovers_the_whole_law():
    values = stats.weibull_min.isf(np.arange(0.5, 5000) / 5000, 1.3, scale=20)
    fit = fit_extremes(peaks(values, 40, 16), "weibull")
    assert fit.return_levels([400])[0].level_mpa == pytest.approx(20 * np.log(50_000) ** (1 / 1.3), rel=0.005)


def test_return_levels_agree_with_pyextremes():
    pyextremes, pandas = pytest.importorskip("pyextremes"), pytest.importorskip("pandas")
    rng = np.random.default_rng(3)
    values = 40 * np.exp(0.3 * np.convolve(rng.standard_normal(24 * 300 + 8), np.ones(9) / 3, "valid"))
    peer = pyextremes.EVA(pandas.Series(values, pandas.date_range("2020-01-01", periods=len(values), freq="h")))
    for sample, law, method, options, name in (
        (block_maxima(values, 1, 120), "gev", "BM", {"block_size": "5D"}, "genextreme"),
        (block_maxima(values, 1, 120), "gumbel", "BM", {"block_size": "5D"}, "gumbel_r"),
        (
            over_threshold(np.arange(7200), values, 7200, 65, 12),
            "pareto",
            "POT",
            {"threshold": 65, "r": "12h"},
            "genpareto",
        ),
    ):
        peer.get_extremes(method, **options)
        peer.fit_model(distribution=name)
        assert sample.values_mpa == pytest.approx(np.sort(peer.extremes.to_numpy()))
        level = fit_extremes(sample, law).return_levels([24 * 365.2425])[0]
        assert level.level_mpa == pytest.approx(peer.get_return_value(1)[0], rel=1e-3)


def test_the_interval_is_the_profile_likelihood_interval():
    values = stats.genextreme.rvs(-0.1, 100, 15, size=50, random_state=4)
    fit = fit_extremes(block_maxima(values, 1, 1), "gev")
    (level,) = fit.return_levels([200])

    def drop(level_mpa):
        def cost(free):
            location = level_mpa - stats.genextreme.isf(1 / 200, free[0], 0, free[1])
            return min(1e9, -stats.genextreme.logpdf(values, free[0], location, free[1]).sum())

        starts = ([-0.15, 15], [-0.45, 18])
        return min(optimize.minimize(cost, start, method="Nelder-Mead").fun for start in starts) + fit.log_likelihood

    assert [drop(level.low_mpa), drop(level.high_mpa)] == pytest.approx([1.92, 1.92], abs=0.06)
    assert level.extrapolated


def test_a_short_last_block_is_joined_and_its_maximum_kept():
    sample = block_maxima([1, 2, 3, 4, 5, 6, 99], 1, 3)
    assert sample.values_mpa.tolist() == [3, 99]


def test_maxima_of_one_storm_are_warned_of():
    assert "correlated" in block_maxima(np.sin(np.linspace(0, 3, 40)), 0.5).warnings[0]


@pytest.mark.parametrize(
    ("values", "law", "cause"),
    [([1, 2, 3], "gev", "needs 10"), ([5] * 30, "gumbel", "the same"), (range(30), "pareto", "not of block")],
)
def test_what_cannot_be_fitted_is_refused(values, law, cause):
    with pytest.raises(InputError, match=cause):
        fit_extremes(block_maxima(values, 1, 1), law)


@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.lists(st.floats(0.001, 1e6), min_size=10, max_size=30, unique=True))
def test_any_sample_gives_ordered_levels_or_a_reason(values):
    spaced = 10.0 * np.arange(len(values))
    for sample, law in (
        (block_maxima(values, 1, 1), "gev"),
        (peaks(values, 10), "weibull"),
        (over_threshold(spaced, values, 300, 0, 1), "pareto"),
    ):
        try:
            near, far = fit_extremes(sample, law).return_levels([100, 1e5])
        except InputError as error:
            assert "cannot be fitted" in str(error)
        else:
            assert near.low_mpa <= near.level_mpa <= far.level_mpa <= far.high_mpa < np.inf


def test_a_long_record_gets_a_higher_threshold_than_a_short_one():
    values = 50 + 10 * np.convolve(np.random.default_rng(5).standard_normal(20_008), np.ones(9) / 3, "valid")
    long, short = (over_threshold(np.arange(hours), values[:hours], hours) for hours in (20_000, 400))
    assert long.span_h == 48 and np.mean(values > long.threshold_mpa) == pytest.approx(0.02, abs=0.003)
    assert np.mean(values[:400] > short.threshold_mpa) == pytest.approx(0.25, abs=0.01)
