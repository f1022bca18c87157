"""Loads over years: extreme stress, the distribution of ranges, and contours."""
