import numpy as np
import pytest

from shiproute.monitoring.campaign import Campaign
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


def test_a_new_log_replaces_the_old_only_for_its_own_period():
    campaign = Campaign(log=SeaLog([0, 10, 20, 30], hs_m=[1, 1, 1, 1], loading=tuple("abcd"), source="may.csv"))
    for time_s in ([15, 25], [40, 50]):
        campaign = campaign.adding_log(SeaLog(time_s, hs_m=[2, 2], source="later.csv"))
    log = campaign.log
    assert (log.time_s.tolist(), log.hs_m.tolist()) == ([0, 10, 15, 25, 30, 40, 50], [1, 1, 2, 2, 1, 2, 2])
    assert ("".join(log.loading), log.source) == ("abd", "may.csv and 2 more")
    whole = SeaLog([0, 50], hs_m=[3, 3])
    assert campaign.adding_log(whole).log is whole
