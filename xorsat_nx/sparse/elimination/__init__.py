"""Gaussian elimination over GF(2): a sparse phase, recorded as a circuit, and then a dense one."""
