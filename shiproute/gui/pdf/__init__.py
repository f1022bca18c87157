"""Reports as PDF. Qt draws them, since it can set names in any script that the computer has a font for."""
