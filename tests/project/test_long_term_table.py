import json
from dataclasses import replace

import pytest

from shiproute.base.errors import InputError
from shiproute.project.example import example_project
from shiproute.project.lifetime import compare_trades
from shiproute.project.lifetime_views import named_curves
from shiproute.project.long_term_rows import diagram_rows, inks_of, project_loads, trade_stress
from shiproute.project.long_term_table import long_term_from_table, long_term_to_table
from shiproute.project.trades import with_trade_selected, year_of
from shiproute.voyage.long_term.figures import range_figure
from shiproute.voyage.long_term.settings import AreaMix, LongTermSettings, Operation
from shiproute.waves.scatter import ScatterDiagram

OWN = ScatterDiagram("Own", [0.5, 1 / 0.7], [5, 6.5], [[1e-7, 0], [100, 1 / 3]], "tp", ["A doubt."])
SETTINGS = (
    LongTermSettings(operation=Operation(0, 0.6, "shares", 0.5, 0.1), observed_hs_m=18)
    .adding(OWN)
    .with_mix(AreaMix("Mix", (("Own", 1), ("World-wide", 2))))
)


def stored(settings, folder):
    return json.dumps(long_term_to_table(settings, folder))


@pytest.mark.parametrize("settings", [SETTINGS, LongTermSettings(), LongTermSettings(chosen=())])
def test_the_settings_round_trip(settings, tmp_path):
    assert long_term_from_table(json.loads(stored(settings, tmp_path)), "p", tmp_path) == settings


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1e-07 0", "1e-07", "diagram 1: the rows of counts"),
        ("1e-07 0", "nan 0", "diagram 1: no count"),
        ("5 6.5", "5 x", "diagram 1: period_s must be"),
        ('"diagram": "Own"', '"diagram": "Mix"', 'no scatter diagram named "Mix"'),
        ('"name": "Own"', '"name": "World-wide"', "used twice"),
        ('"at_sea": 0.6', '"at_sea": 6', "operation: the time at sea"),
        ('"chosen": [', '"chosen": [3, ', "must be text"),
    ],
)
def test_damage_is_refused_by_its_place(tmp_path, old, new, message):
    with pytest.raises(InputError, match=f"^p.*{message}"):
        long_term_from_table(json.loads(stored(SETTINGS, tmp_path).replace(old, new)), "p", tmp_path)


def test_names_stay_apart_and_a_mix_keeps_its_areas():
    assert SETTINGS.adding(OWN).chosen[-2:] == ("Own 2", "Mix")
    with pytest.raises(InputError, match='part of "Mix"'):
        SETTINGS.without("Own")
    assert SETTINGS.without("Mix").without("Own").chosen == LongTermSettings().chosen


def test_the_quick_figures_are_those_of_the_whole_result():
    project = replace(example_project(), long_term=SETTINGS)
    trade, *diagrams = project_loads(project)
    year = year_of(project, project.study.trade)
    assert trade_stress(project, year) == trade.stress()
    assert [(row.name, row.stress_mpa, row.damage_per_year) for row in diagram_rows(project)] == [
        (each.name, each.stress().highest_mpa, each.ranges.damage_per_year) for each in diagrams
    ]


def test_a_trade_and_a_diagram_keep_their_colours_in_every_plot():
    project = with_trade_selected(example_project(), "North Pacific")
    every, among_trades = project_loads(project), named_curves(compare_trades(project))
    drawn = {(each.name, each.ink) for each in range_figure(every, inks_of(project, every)).series[:-1]}
    assert len(drawn) == 3 and drawn < {(name, ink) for name, _, ink, _ in among_trades}
