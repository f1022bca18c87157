"""Positions, routes, tracks, land and ports."""
