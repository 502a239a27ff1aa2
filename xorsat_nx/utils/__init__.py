"""Helpers that know nothing of formulas: checks, wording, files, limits, progress and seeds."""
