import numpy as np
import pytest
from scipy import stats

from shiproute.monitoring.scatter import fit_scatter

LAWS = {
    "lognormal": (stats.lognorm, (0.6, 0, 0.8), {"floc": 0}),
    "Weibull": (stats.weibull_min, (1.8, 0, 300), {"floc": 0}),
    "normal": (stats.norm, (1, 0.15), {}),
    "Gumbel": (stats.gumbel_r, (2e-3, 1e-4), {}),
}


@pytest.mark.parametrize("name", LAWS)
def test_the_law_is_found_and_fitted_as_by_scipy(name):
    law, parameters, fixed = LAWS[name]
    samples = law.rvs(*parameters, size=3000, random_state=1)
    found, fitted = fit_scatter(samples), law(*law.fit(samples, **fixed))
    assert found.law == name
    assert found.aic[name] == pytest.approx(4 - 2 * fitted.logpdf(samples).sum(), abs=1e-3)
    assert found.density == pytest.approx(fitted.pdf(found.ratio), rel=2e-3, abs=1e-9)


def test_few_or_equal_samples_have_no_law():
    assert fit_scatter(np.arange(1.0, 10)) is fit_scatter(np.ones(50)) is None
