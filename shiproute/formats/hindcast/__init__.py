"""Years of wave files, read a field at a time, to fit a climate to."""
