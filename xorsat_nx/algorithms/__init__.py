"""The algorithms on factor graphs, one module each, written to be read beside the paper."""
