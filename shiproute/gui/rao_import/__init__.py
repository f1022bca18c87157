"""The dialog in which RAO files are previewed, corrected and imported."""
