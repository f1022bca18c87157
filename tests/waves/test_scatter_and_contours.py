import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from shiproute.base.errors import InputError
from shiproute.waves.contours import environmental_contours
from shiproute.waves.scatter import STANDARD_NAMES, ScatterDiagram, mixed_diagram, standard_diagram


@pytest.mark.parametrize(("key", "name"), STANDARD_NAMES.items())
def test_standard_diagrams_hold_100_000_sea_states(key, name):
    assert standard_diagram(key) == standard_diagram(name)
    assert np.sum(standard_diagram(key).counts) == pytest.approx(1e5, abs=0.3)


def test_a_mix_keeps_the_weighted_mean_height():
    areas = [(standard_diagram("rec34-rev2"), 1), (standard_diagram("worldwide"), 3)]
    assert mixed_diagram("Mix", areas).mean_hs_m == pytest.approx(sum(d.mean_hs_m * share for d, share in areas) / 4)


@pytest.mark.parametrize(
    ("hs_m", "counts", "message"),
    [
        ([2, 1], [[1], [1]], "must rise"),
        ([1, 2], [[1]], "2 rows of 1"),
        ([1], [[np.nan]], "count"),
        ([1], [[0]], "above 0"),
    ],
)
def test_an_impossible_diagram_is_refused(hs_m, counts, message):
    with pytest.raises(InputError, match=message):
        ScatterDiagram("Bad", hs_m, [8], counts)


def test_contours_of_a_binned_law_are_those_of_the_law():
    """Synthetic: Weibull Hs and lognormal Tz, rounded as tables are. The 100-year Hs lies beyond what is kept."""
    height = stats.weibull_min(1.5, 0.5, 3.0)

    def ln_period(hs_m):
        return stats.norm(0.7 + 1.27 * hs_m**0.131, 0.1 + 0.06 * np.exp(-0.2 * hs_m))

    edges_m, edges_s = np.arange(0, 25.1, 0.5), np.arange(1, 25.1)
    hs_m = edges_m[1:] - 0.25
    counts = 1e5 * np.diff(height.cdf(edges_m))[:, None] * np.diff(ln_period(hs_m[:, None]).cdf(np.log(edges_s)))
    for contour in environmental_contours(ScatterDiagram("Law", hs_m, edges_s[1:] - 0.5, counts.round(1))):
        radius = stats.norm.isf(3 / (contour.years * 8766))
        assert contour.hs_m[0] == pytest.approx(height.isf(stats.norm.sf(radius)), rel=0.02)
        hs_at, period_at = (values[contour.hs_m > 1.5] for values in (contour.hs_m, contour.period_s))
        scores = stats.norm.isf(height.sf(hs_at)), stats.norm.ppf(ln_period(hs_at).cdf(np.log(period_at)))
        assert_allclose(np.hypot(*scores), radius, rtol=0.07)


def test_too_small_a_diagram_has_no_contours():
    with pytest.raises(InputError, match="at least four classes"):
        environmental_contours(ScatterDiagram("Small", [1, 2], [7, 8], [[1, 2], [3, 4]]))
