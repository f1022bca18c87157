"""The command line. It holds no formulas."""
