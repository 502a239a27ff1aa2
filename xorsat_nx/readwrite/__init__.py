"""Reading and writing formulas. `formats` lists the formats, and `files` chooses among them."""
