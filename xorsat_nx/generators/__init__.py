"""Formulas drawn at random or built from a graph."""
