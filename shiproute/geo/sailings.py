"""Great-circle and rhumb-line sailing on the WGS 84 ellipsoid."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from pyproj import Geod

from shiproute.base.units import METRES_PER_NM, Array, BoolArray, IntArray
from shiproute.geo.route import LegGeometry, Route, Waypoint

WGS84 = Geod(ellps="WGS84")
_ECCENTRICITY = float(np.sqrt(WGS84.es))
# A rhumb line never reaches the pole; this is about 10 cm short of it.
_POLE_DEG = 90 - 1e-6


def wrap_longitude(lon: ArrayLike) -> Array:
    """Return longitudes, or their differences, in [-180, 180)."""
    return (np.asarray(lon, dtype=float) + 180.0) % 360.0 - 180.0


def _isometric_latitude(lat: Array) -> Array:
    phi = np.radians(np.clip(lat, -_POLE_DEG, _POLE_DEG))
    return np.arcsinh(np.tan(phi)) - _ECCENTRICITY * np.arctanh(_ECCENTRICITY * np.sin(phi))


def _along_parallel(lat_from: Array, lat_to: Array) -> BoolArray:
    # Here Δψ and the meridian arc both vanish, and their ratio must come from its limit.
    return np.abs(lat_to - lat_from) < 1e-5


def _rhumb_length_and_course(lat_from: Array, lat_to: Array, lon_change: Array) -> tuple[Array, Array]:
    zero = np.zeros_like(lat_from)
    meridian_arc_m = WGS84.inv(zero, lat_from, zero, lat_to)[2]
    psi_change = _isometric_latitude(lat_to) - _isometric_latitude(lat_from)
    phi = np.radians((lat_from + lat_to) / 2)
    parallel_radius_m = WGS84.a * np.cos(phi) / np.sqrt(1 - WGS84.es * np.sin(phi) ** 2)
    level = _along_parallel(lat_from, lat_to)
    radius_m = np.where(level, parallel_radius_m, meridian_arc_m / np.abs(np.where(level, 1.0, psi_change)))
    lambda_change = np.radians(lon_change)
    length_m = np.hypot(meridian_arc_m, radius_m * lambda_change)
    return length_m, np.degrees(np.arctan2(lambda_change, psi_change))


class Legs:
    """The legs between successive waypoints. Each goes the short way round the globe."""

    def __init__(self, waypoints: Sequence[Waypoint]) -> None:
        lat = np.array([point.lat for point in waypoints], dtype=float)
        lon = np.array([point.lon for point in waypoints], dtype=float)
        self._lat_from, self._lat_to, self._lon_from = lat[:-1], lat[1:], lon[:-1]
        self._lon_change = wrap_longitude(np.diff(lon))
        self._great_circle = np.array([p.geometry is LegGeometry.GREAT_CIRCLE for p in waypoints[1:]], bool)
        azimuth, _, geodesic_m = WGS84.inv(lon[:-1], lat[:-1], lon[1:], lat[1:])
        rhumb_m, course = _rhumb_length_and_course(self._lat_from, self._lat_to, self._lon_change)
        self.length_nm: Array = np.where(self._great_circle, geodesic_m, rhumb_m) / METRES_PER_NM
        self.initial_course_deg: Array = np.where(self._great_circle, azimuth, course) % 360

    def at(self, leg: IntArray, fraction: Array) -> tuple[Array, Array, Array]:
        """Return latitude, longitude and course at each fraction of the length of its leg."""
        lat_from, lat_to, lon_from = self._lat_from[leg], self._lat_to[leg], self._lon_from[leg]
        course, great_circle = self.initial_course_deg[leg], self._great_circle[leg]
        run_m = fraction * self.length_nm[leg] * METRES_PER_NM
        # A rhumb line gains latitude as a run up the meridian of its northing does.
        lon, lat, back_azimuth = WGS84.fwd(
            lon_from,
            lat_from,
            np.where(great_circle, course, 0.0),
            np.where(great_circle, run_m, run_m * np.cos(np.radians(course))),
        )
        level = _along_parallel(lat_from, lat_to)
        psi_from = _isometric_latitude(lat_from)
        psi_change = np.where(level, 1.0, _isometric_latitude(lat_to) - psi_from)
        lon_fraction = np.where(level, fraction, (_isometric_latitude(lat) - psi_from) / psi_change)
        lon = np.where(great_circle, lon, lon_from + lon_fraction * self._lon_change[leg])
        return lat, wrap_longitude(lon), np.where(great_circle, (back_azimuth + 180) % 360, course)

    def lines(self, spacing_nm: float) -> tuple[Array, Array, IntArray]:
        """Return latitude, longitude and leg of points along every leg, with both ends of each.

        Longitude runs on past ±180°, so that the points join into one unbroken line.
        """
        pieces = np.maximum(1, np.ceil(self.length_nm / spacing_nm)).astype(int)
        leg = np.repeat(np.arange(len(pieces)), pieces + 1)
        first = np.cumsum(pieces + 1) - (pieces + 1)
        lat, lon, _ = self.at(leg, (np.arange(len(leg)) - first[leg]) / pieces[leg])
        return lat, np.unwrap(lon, period=360), leg


def distance_nm(route: Route) -> float:
    """Return the length of a route in nautical miles."""
    return float(Legs(route.waypoints).length_nm.sum())
