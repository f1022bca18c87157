import numpy as np
import pytest

from shiproute.geo.land import is_land
from shiproute.gui.chart.base_map import BaseMap, TileStyle
from shiproute.gui.chart.viewport import TILE_PX, latitude, world_x, world_y
from shiproute.gui.theme import DAY

# Tiles across the world, and a position in the tile: Australia, Antarctica, Chukotka, Fiji, Norway, Siberia.
TILES = [(4, -25, 135), (2, -70, -60), (8, 66, -179), (600, -16.8, 179.99), (64, 61, 5), (8192, 60, 100)]


@pytest.mark.parametrize(("tiles_across", "lat", "lon"), TILES)
def test_a_tile_paints_land_where_the_land_is(qapp, tiles_across, lat, lon):
    column, row = int(world_x(lon) * tiles_across), int(world_y(lat) * tiles_across)
    image = BaseMap().tile(TileStyle(tiles_across, 1, DAY, 1.0, shows_waves=False), column, row)
    x, y = np.mgrid[0:TILE_PX:5, 0:TILE_PX:5].reshape(2, -1)
    painted = np.array([image.pixelColor(*point).name() for point in zip(x.tolist(), y.tolist(), strict=True)])
    land = is_land(
        latitude((row + (y + 0.5) / TILE_PX) / tiles_across),
        (column + (x + 0.5) / TILE_PX) / tiles_across * 360 - 180,
    )
    assert np.mean(painted == np.where(land, DAY.land, DAY.hs_scale[1])) > 0.75
    assert np.mean(painted == np.where(land, DAY.hs_scale[1], DAY.land)) < 0.01
