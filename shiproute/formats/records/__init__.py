"""Records of stress and strain, read piece by piece."""
