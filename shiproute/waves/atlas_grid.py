"""A latitude-longitude grid that is fine only where it must be.

The map is cut into square blocks, and each block into 1, 2, 4, ... cells a side. Coasts get many cells and
the open ocean few, which is what lets a world atlas follow the coast in a few megabytes.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from shiproute.base.units import Array, IntArray


@dataclass(frozen=True)
class Frame:
    """The south-west corner of a grid, and the side of its blocks."""

    south_deg: float
    west_deg: float
    block_deg: float


@dataclass(frozen=True, eq=False)
class BlockGrid:
    """Channels of whole multiples of `step` at the nodes of every block.

    `cells` is (rows, columns) of blocks. `nodes` is (node, channel): block after block, and row after row
    from the south-west within each. A position outside the grid takes the value at its edge.
    """

    frame: Frame
    cells: NDArray[np.uint8]
    nodes: NDArray[np.int16]
    step: float

    def __post_init__(self) -> None:
        if self.cells.ndim != 2 or self.nodes.ndim != 2 or self.cells.min() < 1:
            raise ValueError("a grid has the wrong shape")
        if (self.cells.dtype, self.nodes.dtype) != (np.uint8, np.int16):
            raise ValueError("a grid holds the wrong kind of number")
        if self._first_node[-1] != len(self.nodes):
            raise ValueError("a grid's blocks and nodes do not agree")
        if not (self.frame.block_deg > 0 and self.step > 0):
            raise ValueError("a grid's spacing is not positive")

    @cached_property
    def _first_node(self) -> IntArray:
        return np.concatenate([[0], np.cumsum((self.cells.ravel().astype(np.intp) + 1) ** 2)])

    def _locate(self, lat: Array, lon: Array) -> tuple[IntArray, IntArray, Array, Array]:
        """Return each position's south-west node, the nodes in a row, and its place in the cell."""
        rows, columns = self.cells.shape
        frame, inside = self.frame, 1 - 1e-12
        margin_deg = (360 - columns * frame.block_deg) / 2
        east_deg = (lon - frame.west_deg + margin_deg) % 360 - margin_deg
        y = np.minimum(np.maximum((lat - frame.south_deg) / frame.block_deg, 0), rows * inside)
        x = np.minimum(np.maximum(east_deg / frame.block_deg, 0), columns * inside)
        row, column = y.astype(np.intp), x.astype(np.intp)
        block = row * columns + column
        cells = self.cells.ravel()[block].astype(np.intp)
        y, x = (y - row) * cells, (x - column) * cells
        row, column = y.astype(np.intp), x.astype(np.intp)
        return self._first_node[block] + row * (cells + 1) + column, cells + 1, y - row, x - column

    def interpolate(self, lat: Array, lon: Array) -> Array:
        """Return (position, channel), bilinear, for one-dimensional positions."""
        node, stride, north, east = self._locate(lat, lon)
        corners = self.nodes.take(np.stack([node, node + 1, node + stride, node + stride + 1], 1), axis=0)
        south, west = 1 - north, 1 - east
        weights = np.stack([south * west, south * east, north * west, north * east], 1) * self.step
        return (weights[:, None, :] @ corners.astype(float))[:, 0]

    def nearest(self, lat: Array, lon: Array) -> NDArray[np.int16]:
        """Return (position, channel) of the nearest node, unscaled."""
        node, stride, north, east = self._locate(lat, lon)
        return self.nodes.take(node + stride * (north >= 0.5) + (east >= 0.5), axis=0)

    def to_arrays(self, name: str) -> dict[str, np.ndarray]:
        """Return the grid as named arrays."""
        frame = self.frame
        return {
            f"{name}_frame": np.array([frame.south_deg, frame.west_deg, frame.block_deg, self.step]),
            f"{name}_cells": self.cells,
            f"{name}_nodes": self.nodes,
        }

    @classmethod
    def from_arrays(cls, name: str, arrays: Mapping[str, np.ndarray]) -> "BlockGrid":
        """Return the grid that `to_arrays` stored."""
        south_deg, west_deg, block_deg, step = arrays[f"{name}_frame"].tolist()
        return cls(Frame(south_deg, west_deg, block_deg), arrays[f"{name}_cells"], arrays[f"{name}_nodes"], step)

    @classmethod
    def from_dense(cls, frame: Frame, values: Array, finest: int, step: float, tolerance: Array | float) -> "BlockGrid":
        """Return the coarsest grid whose interpolation stays within `tolerance` of every given node.

        `values` is (latitude, longitude, channel), with `finest` cells (a power of two) to a block and both
        edges included. `tolerance` may differ from node to node.
        """
        if finest.bit_count() != 1 or any((size - 1) % finest for size in values.shape[:2]):
            raise ValueError("the nodes do not fill whole blocks of a power of two cells")
        if not np.all(np.abs(values) < step * np.iinfo(np.int16).max):
            raise ValueError("a value is missing or too large to store")
        values, channels = values.astype(np.float32), values.shape[-1]
        blocks = _blocks(values, finest)
        allowed = _blocks(np.broadcast_to(tolerance, values.shape[:2]), finest)
        cells = np.full(blocks.shape[:2], finest, np.uint8)
        for count in [finest >> halvings for halvings in range(1, finest.bit_length())]:
            spread = _spreading(count, finest)
            for row, strip in enumerate(blocks):
                error = np.abs(spread.T @ strip[..., :: finest // count, :: finest // count] @ spread - strip)
                cells[row, (error.max(axis=1) <= allowed[row]).all(axis=(1, 2))] = count
        _straighten_edges(blocks, cells, wraps=blocks.shape[1] * frame.block_deg == 360)
        nodes = [
            blocks[block][:, :: finest // count, :: finest // count].reshape(channels, -1).T
            for block, count in zip(np.ndindex(cells.shape), cells.ravel().tolist(), strict=True)
        ]
        return cls(frame, cells, np.rint(np.concatenate(nodes) / step).astype(np.int16, order="C"), step)


def _blocks(values: np.ndarray, finest: int) -> np.ndarray:
    """Return a view of (row, column, ..., y, x) in which neighbouring blocks share their edge."""
    windows = sliding_window_view(values, (finest + 1,) * 2, axis=(0, 1), writeable=values.flags.writeable)
    return windows[::finest, ::finest]


def _spreading(count: int, finest: int) -> Array:
    """Return the matrix that interpolates the nodes of `count` cells to those of `finest` cells."""
    distance = np.arange(count + 1)[:, None] - np.linspace(0, count, finest + 1)
    return np.maximum(0, 1 - np.abs(distance)).astype(np.float32)


def _straighten_edges(blocks: np.ndarray, cells: NDArray[np.uint8], wraps: bool) -> None:
    """Make a fine block follow its coarser neighbour along their common edge, so that no seam shows."""
    finest = blocks.shape[-1] - 1
    for count in sorted(set(cells.ravel().tolist()) - {finest}, reverse=True):
        spread, chosen = _spreading(count, finest), cells == count
        edges = [(blocks[..., side, :], chosen) for side in (0, -1)]
        edges += [(blocks[..., side], chosen) for side in (0, -1)]
        if wraps:
            edges += [(blocks[:, 0, ..., 0], chosen[:, -1]), (blocks[:, -1, ..., -1], chosen[:, 0])]
        for edge, where in edges:
            edge[where] = edge[where][..., :: finest // count] @ spread
