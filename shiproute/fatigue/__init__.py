"""S-N curves and narrow-band damage."""
