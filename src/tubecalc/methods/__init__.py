"""One package per paper, and `codes` for the code checks. No printing, and no files."""
