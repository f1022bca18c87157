"""The window. It holds no formulas, and is the only package that imports Qt."""
