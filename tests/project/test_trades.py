import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shiproute.base.errors import InputError
from shiproute.fatigue.safety_settings import SafetySettings
from shiproute.geo.route import Route, Waypoint
from shiproute.monitoring.comparison import compare_measured
from shiproute.monitoring.logged_damage import logged_damage
from shiproute.project.document import Voyage
from shiproute.project.example import example_project
from shiproute.project.example_campaign import published_campaign
from shiproute.project.lifetime import assess_trade, compare_trades
from shiproute.project.storage import open_project, save_project
from shiproute.project.study_table import study_from_table, study_to_table
from shiproute.project.trades import next_leg
from shiproute.project.wave_source import WaveSource
from shiproute.voyage.lifetime.factors import Factor, Factors
from shiproute.voyage.trade import DetailEntry, LifetimeStudy, Trade, TradeLeg
from tests.wave_builders import START, write_netcdf

EXAMPLE = example_project()
GREAT_CIRCLE, SOUTHERN = (voyage.route.name for voyage in EXAMPLE.voyages[:2])
FULL_STUDY = LifetimeStudy(
    trades=(Trade("Ö", (TradeLeg(SOUTHERN, True, "Design", 0.1),), 12), Trade("Empty")),
    selected=1,
    design_fatigue_factor=3,
    age_years=7.5,
    entries=(DetailEntry("aft", 0.07, 120),),
    past_voyages=(SOUTHERN,),
    counts_measured=True,
    takes_found_factors=True,
    measured_years=0.5,
    safety=SafetySettings(0.01, 0.04, 0.2, 3.1, "design", 0.25),
    factors=Factors(vibration=Factor(1.3, 0.1), spectra=Factor(0.9, 0)),
)


def with_study(project=EXAMPLE, **changes):
    return replace(project, study=replace(project.study, **changes))


@pytest.mark.parametrize("study", [LifetimeStudy(), EXAMPLE.study, FULL_STUDY])
def test_a_study_is_saved_exactly(study, tmp_path):
    save_project(replace(EXAMPLE, study=study), tmp_path / "p.shiproute")
    assert open_project(tmp_path / "p.shiproute").study == study


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.randoms(), st.sampled_from([None, -1, 1e308, "x", "", [], [1], {}, {"a": 1}, True, float("nan")]))
def test_a_damaged_study_is_read_or_refused_by_its_place(random, junk):
    table = holder = json.loads(json.dumps(study_to_table(FULL_STUDY, None)))
    while True:
        key = random.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not (isinstance(holder[key], dict | list) and holder[key] and random.random() < 0.8):
            break
        holder = holder[key]
    holder[key] = junk
    try:
        assert isinstance(study_from_table(table, "p, study", None), LifetimeStudy)
    except InputError as error:
        assert str(error).startswith("p, study")


def test_a_renamed_voyage_stays_in_its_trade_and_a_deleted_one_is_named():
    renamed = EXAMPLE.with_voyage(replace(EXAMPLE.voyage, route=replace(EXAMPLE.voyage.route, name="Out")))
    assert assess_trade(renamed).damage_per_year == assess_trade(EXAMPLE).damage_per_year
    atlantic, pacific = compare_trades(renamed.without_selected()).trades
    assert (atlantic.result, pacific.result.year.name) == (None, "North Pacific")
    assert '"Out" is no longer in the project' in atlantic.note


def test_the_leg_that_is_offered_starts_where_the_trade_ends():
    assert next_leg(EXAMPLE, Trade("T")) == TradeLeg(GREAT_CIRCLE)
    assert next_leg(EXAMPLE, Trade("T", (TradeLeg(SOUTHERN),))) == TradeLeg(SOUTHERN, backwards=True)
    home = replace(EXAMPLE.voyage, route=replace(EXAMPLE.voyage.route.reversed(), name="Home"))
    assert next_leg(EXAMPLE.adding(home), Trade("T", (TradeLeg(SOUTHERN),))) == TradeLeg("Home")


def test_typed_measured_and_sailed_damage_add_up():
    entries = (DetailEntry("midship", 0.1), DetailEntry("gone", 0.5))
    project = replace(EXAMPLE, campaign=published_campaign())
    result = assess_trade(
        with_study(project, age_years=2, entries=entries, past_voyages=(SOUTHERN,), counts_measured=True)
    )
    sailed = EXAMPLE.assess(EXAMPLE.voyages[1], paths=0).details[0].damage.mean
    assert result.assumptions.used_damage == pytest.approx(0.1 + 23.24e10 / 10**12.76 + sailed)
    assert any('"gone"' in text for text in result.warnings)


def test_the_synthetic_campaign_alters_nothing_unasked():
    bare = replace(EXAMPLE, campaign=type(EXAMPLE.campaign)())
    assert assess_trade(bare).budget.p50_years == assess_trade(EXAMPLE).budget.p50_years
    assert any("Synthetic" in text for text in assess_trade(with_study(counts_measured=True)).warnings)


def test_the_published_voyages_give_the_published_index():
    project = with_study(replace(EXAMPLE, campaign=published_campaign()), measured_years=0.5)
    assert [compare_trades(project, detail).measured.index(5) for detail in ("midship", "aft")] == pytest.approx(
        [0.78, 2.65], abs=0.02
    )


def test_found_factors_count_the_measured_ratio_once():
    result = assess_trade(with_study(takes_found_factors=True))
    ratio = compare_measured(EXAMPLE.campaign, EXAMPLE.ship).damage_ratio
    assert result.budget.central_years == pytest.approx(result.fatigue_life_years / ratio, rel=0.01)


def test_logged_seas_do_the_damage_that_the_comparison_predicts():
    damage, hours = logged_damage(EXAMPLE.campaign.log, EXAMPLE.ship)
    predicted = compare_measured(EXAMPLE.campaign, EXAMPLE.ship).cumulative_predicted[-1]
    assert damage.sum() == pytest.approx(predicted, rel=0.05)
    assert compare_trades(EXAMPLE).bootstraps["Logged seas (synthetic)"].hours == pytest.approx(np.sum(hours))


def test_an_atlas_that_cannot_be_read_is_warned_of_and_wave_files_are_ignored(tmp_path):
    waves = WaveSource(files=(tmp_path / "forecast.grib",), atlas_file=tmp_path / "lost.npz")
    result = assess_trade(replace(EXAMPLE, waves=waves))
    assert result.damage_per_year == assess_trade(EXAMPLE).damage_per_year
    assert ["bundled wave atlas" in text for text in result.warnings] == [True]


def test_a_past_voyage_in_a_hindcast_is_counted_and_resampled(tmp_path):
    file = write_netcdf(tmp_path / "a.nc", swh=lambda lat, lon, hours: 4 + 2 * np.sin(hours / 15), mwd=270)
    sailed = Voyage(Route("Sailed", (Waypoint(45, -15), Waypoint(45, -55)), departure=START))
    project = with_study(replace(EXAMPLE.adding(sailed), waves=WaveSource((file,), True)), past_voyages=("Sailed",))
    comparison, damage = compare_trades(project), project.assess(sailed, paths=0).details[0].damage.mean
    resampled = comparison.bootstraps["Past voyages in the hindcast"]
    assert (comparison.past.damage, resampled.damage.mean) == pytest.approx((damage, damage))
    assert resampled.damage.std > 3 * resampled.std_if_independent
    assert comparison.trades[0].safety.damage == assess_trade(EXAMPLE).damage_per_year
    file.unlink()
    assert any(text.startswith("Past voyages: ") and "a.nc" in text for text in assess_trade(project).warnings)
