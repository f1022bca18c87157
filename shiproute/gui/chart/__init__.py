"""The Mercator chart."""
