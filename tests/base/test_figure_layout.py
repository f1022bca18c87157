from datetime import UTC, datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shiproute.base.figure import Axis, Figure, Scale, Series, Style
from shiproute.base.figure_layout import bar_sides, extents, ticks
from shiproute.formats.figure_table import figure_rows


@given(
    st.lists(st.floats(-1e12, 1e12, allow_subnormal=False) | st.just(np.nan), max_size=5),
    st.sampled_from([Scale.LINEAR, Scale.LOG]),
)
def test_any_values_give_an_axis_with_room_and_ticks_inside_it(values, scale):
    axis = Axis("y", scale)
    low, high = extents(Figure(Axis("x"), axis, [Series("", range(len(values)), values)]))[1]
    slack = 1e-6 * (high - low) + 1e-14 * abs(high)
    assert low < high and all(low - slack <= at <= high + slack for at, _ in ticks(axis, low, high, 6))


def test_time_ticks_fall_on_months_and_name_the_year():
    low, high = (datetime(*date, tzinfo=UTC).timestamp() for date in ((2026, 11, 20), (2027, 3, 2)))
    assert [text for _, text in ticks(Axis("", Scale.TIME), low, high, 5)] == ["Dec", "2027", "Feb", "Mar"]


def test_bars_that_share_a_place_stand_side_by_side():
    figure = Figure(Axis("x"), Axis("y"), [Series(name, [0, 1], [1, 2], Style.BARS) for name in "ab"])
    assert np.array([bar_sides(figure, series) for series in figure.series])[:, :, 0].ravel() == pytest.approx(
        [-0.4, 0, 0, 0.4]
    )


def test_a_histogram_is_exported_by_the_middles_of_its_bins():
    figure = Figure(Axis("x"), Axis("y"), [Series("h", [0, 2, 4], [5, np.nan], Style.STEPS)])
    assert figure_rows(figure)[1] == [["h", 1, 5, "", ""], ["h", 3, "", "", ""]]
