import copy
import json
import random
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime

import pytest

from shiproute.base.errors import InputError
from shiproute.monitoring.analysis import analyse_record
from shiproute.monitoring.campaign import Campaign
from shiproute.monitoring.comparison import compare_measured
from shiproute.monitoring.damage_split import split_damage
from shiproute.monitoring.quality import Fault, Finding, Quality
from shiproute.monitoring.record_choices import ChannelChoice, RecordChoices, Unit
from shiproute.monitoring.record_index import read_span
from shiproute.monitoring.settings import AnalysisSettings, FourGauges
from shiproute.monitoring.synthetic import SyntheticRecord
from shiproute.project.campaign_files import record_of
from shiproute.project.campaign_table import campaign_from_table, campaign_to_table
from shiproute.project.example import empty_project
from shiproute.project.example_campaign import example_campaign, published_campaign
from shiproute.project.storage import LIMIT_MB, open_project, save_project


@pytest.fixture(scope="module")
def full():
    record = SyntheticRecord(days=1 / 8, channel_count=4)
    settings = AnalysisSettings(residual="paired", gauges=FourGauges([each.name for each in record.channels]))
    analysis = replace(
        analyse_record(record, settings),
        quality=Quality(9, 1.0, 2.0, (Finding(Fault.SPIKE, "aft", 1.5, 1.5, 1, float("inf")),), ("Ø",)),
        choices=RecordChoices(
            ("1",), (ChannelChoice("aft", Unit.MPA, 2),), Unit.MICROSTRAIN, start=datetime(2024, 1, 1, tzinfo=UTC)
        ),
    )
    log = record.log()
    return Campaign(analysis, replace(log, voyage=("V1",) * len(log)), published_campaign().damages, (("a", "aft"),))


def test_a_campaign_comes_back_exactly(full, tmp_path):
    files = (tmp_path / "records" / "a.csv",)
    for campaign in (replace(full, analysis=replace(full.analysis, files=files)), Campaign(), example_campaign()):
        project = replace(empty_project(), campaign=campaign)
        save_project(project, tmp_path / "p.shiproute")
        assert open_project(tmp_path / "p.shiproute") == project


def test_the_record_is_found_when_it_moves_with_the_project(full, tmp_path):
    (tmp_path / "old").mkdir()
    (tmp_path / "old" / "a.csv").write_text("1")
    campaign = Campaign(replace(full.analysis, files=(tmp_path / "old" / "a.csv",)))
    table = campaign_to_table(campaign, tmp_path / "old")
    assert campaign_from_table(table, "p", tmp_path) == campaign
    (tmp_path / "old").rename(tmp_path / "new")
    assert campaign_from_table(table, "p", tmp_path / "new").analysis.files == (tmp_path / "new" / "a.csv",)
    with pytest.raises(InputError, match="no longer here"):
        record_of(campaign.analysis)


def test_ten_months_of_four_channels_fit_well_inside_the_limit(tmp_path):
    campaign = example_campaign()
    windows = sum(len(channel.windows) for channel in campaign.channels)
    size = len(json.dumps(campaign_to_table(campaign, tmp_path)))
    assert size / windows * 4 * 48 * 305 < 0.4 * LIMIT_MB * 1e6


def test_the_example_can_be_read_down_to_single_waves():
    analysis, row = example_campaign().analysis, 300
    windows = analysis.channels[0].windows
    span = read_span(record_of(analysis), analysis.index, windows.start_s[row], windows.start_s[row] + 1799.9)
    assert span.values[0].max() == pytest.approx(windows.max_mpa[row], abs=0.011)


def places(node):
    for key in range(len(node)) if isinstance(node, list) else node if isinstance(node, dict) else ():
        yield node, key
        yield from places(node[key])


def test_a_damaged_campaign_is_refused_or_can_be_used(full, tmp_path):
    small = replace(full, analysis=replace(full.analysis, channels=full.channels[:1]), damages=())
    table, chance, ship = (
        json.loads(json.dumps(campaign_to_table(small, tmp_path))),
        random.Random(0),
        empty_project().ship,
    )
    refused = 0
    for _ in range(400):
        damaged = copy.deepcopy(table)
        every = list(places(damaged))
        (node, key), (other, other_key) = chance.choice(every), chance.choice(every)
        cut = node[key][:-1] if isinstance(node[key], str | list) else None
        node[key] = chance.choice([cut, cut, copy.deepcopy(other[other_key]), -1, 10**30, "nan", [], {}, True, 0])
        try:
            campaign = campaign_from_table(damaged, "p", tmp_path)
        except InputError as error:
            assert str(error).startswith("p")
            refused += 1
            continue
        with suppress(InputError):
            split_damage(campaign.channel(), ship.detail().sn_curve)
            compare_measured(campaign, ship)
    assert refused > 250
