"""Reading and writing formulas: one module for each format, and `files` to choose."""
