import numpy as np
import pytest

from shiproute.monitoring.log_joining import joined_logs
from shiproute.monitoring.sea_log import PeriodKind, SeaLog


def test_logs_fill_each_other_in_and_a_disagreement_is_told():
    first = SeaLog([7200, 10_800], hs_m=[3, 4], period_s=[9, 9], loading=("full", ""), source="b.csv")
    second = SeaLog(
        [0, 7200], hs_m=[1, 5], speed_kn=[10, 12], period_s=[7, np.nan], period_kind=PeriodKind.ZERO_CROSSING
    )
    log = joined_logs([first, second])
    assert (log.hs_m.tolist(), log.loading) == ([1, 3, 4], ("", "full", ""))
    np.testing.assert_equal(log.speed_kn, [10, 12, np.nan])
    assert log.period_s == pytest.approx([7 * 1.408, 9, 9], rel=0.002)
    assert "disagree at 1 of" in log.warnings[0]
