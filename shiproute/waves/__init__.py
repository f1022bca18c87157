"""The wave climate, and the sea met along a track."""
