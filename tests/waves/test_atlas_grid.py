import numpy as np
import pytest

from shiproute.waves.atlas_grid import BlockGrid, Frame

FRAME = Frame(south_deg=10, west_deg=170, block_deg=4)
LAT, LON = np.meshgrid(np.linspace(10, 22, 25), np.linspace(170, 190, 41), indexing="ij")


def grid_of(values, tolerance):
    return BlockGrid.from_dense(FRAME, values[..., None], finest=8, step=0.001, tolerance=tolerance)


def test_a_plane_needs_one_cell_a_block_and_is_exact_across_180_degrees():
    grid = grid_of(0.1 * LAT - 0.05 * LON, 0.001)
    assert (grid.cells == 1).all()
    found = grid.interpolate(np.array([11.3, 20.9]), np.array([172.2, -171.4]))
    assert found[:, 0] == pytest.approx([1.13 - 8.61, 2.09 - 9.43], abs=1e-3)


def test_only_the_blocks_round_a_peak_are_fine_and_no_seam_is_left():
    peak = np.exp(-((LAT - 16) ** 2 + (LON - 176.5) ** 2) / 2)
    grid = grid_of(peak, 0.05)
    assert grid.cells[1, 1] == 8 and grid.cells[0, 4] == 1
    assert np.abs(grid.interpolate(LAT.ravel(), LON.ravel())[:, 0] - peak.ravel()).max() < 0.051
    lon = np.linspace(170, 190, 400)
    below, above = (grid.interpolate(np.full(400, 14 + side), lon) for side in (-1e-9, 1e-9))
    assert np.abs(below - above).max() < 0.0011


def test_outside_a_regional_grid_the_nearest_edge_serves():
    grid = grid_of(LON - 180, 0.001)
    assert grid.interpolate(np.array([0.0, 80.0]), np.array([160.0, -160.0]))[:, 0] == pytest.approx([-10, 10])


def test_nearest_never_mixes_values():
    grid = grid_of((LON > 175.2) * 0.007, 0.0)
    assert grid.nearest(np.full(2, 15.0), np.array([175.24, 175.26]))[:, 0].tolist() == [0, 7]


@pytest.mark.parametrize("values", [LAT * np.nan, LAT * 100, LAT[:-1]])
def test_values_that_cannot_be_stored_are_refused(values):
    with pytest.raises(ValueError):
        grid_of(values, 0.1)
