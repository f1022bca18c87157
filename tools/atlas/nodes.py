"""The atlas's finest grid, and which sea node speaks for the land beside it."""

import numpy as np
from scipy import ndimage, sparse

from shiproute.base.units import Array, BoolArray, IntArray
from tools.atlas.coast import Coast
from tools.atlas.mesh import bilinear_corners, weighted_rows

NODES_PER_DEG = 8
INLAND = -1


def donors(sea: BoolArray, exposure: Array) -> IntArray:
    """Return, for every node of a world grid, the number of the sea node whose values it takes, or INLAND.

    A land node beside the sea copies a neighbour, so that interpolation holds up to the shore. It picks the
    most exposed one, lest a lagoon calm the open coast in front of it.
    """
    number = np.where(sea, np.cumsum(sea).reshape(sea.shape) - 1, INLAND)
    donor = number.copy()
    for ring in ([(0, 1), (0, -1), (1, 0), (-1, 0)], [(1, 1), (1, -1), (-1, 1), (-1, -1)]):
        row, column = np.nonzero(donor == INLAND)
        rows = (row[:, None] + np.array(ring)[:, 0]).clip(0, sea.shape[0] - 1)
        neighbours = number[rows, (column[:, None] + np.array(ring)[:, 1]) % sea.shape[1]]
        best = np.where(neighbours == INLAND, -1, exposure[neighbours]).argmax(axis=1)
        donor[row, column] = neighbours[np.arange(len(row)), best]
    return donor


class Nodes:
    """The sea nodes of an eighth-degree world grid, numbered row by row from 90°S 180°W."""

    def __init__(self, coast: Coast) -> None:
        self.sea = coast.sea_nodes(NODES_PER_DEG)
        row, column = np.nonzero(self.sea)
        self.lat: Array = row / NODES_PER_DEG - 90
        self.lon: Array = column / NODES_PER_DEG - 180
        # The share of water within about 60 km.
        self.exposure: Array = ndimage.uniform_filter(self.sea.astype(np.float32), 9, mode=("nearest", "wrap"))[
            self.sea
        ]
        self.donor = donors(self.sea, self.exposure)

    def to_points(self, lat: Array, lon: Array) -> sparse.csr_array:
        """Return the matrix that interpolates sea nodes as the atlas will. Inland gets no weight."""
        rows, columns, weights = bilinear_corners((lat + 90) * NODES_PER_DEG, (lon + 180) * NODES_PER_DEG)
        donor = self.donor[np.minimum(rows, self.sea.shape[0] - 1), columns % self.sea.shape[1]]
        matrix = weighted_rows(np.maximum(donor, 0), weights * (donor != INLAND), len(self.lat))
        matrix.eliminate_zeros()
        return matrix
