"""The sizes that drawings, movies and the explorer share."""

MAX_LABELLED = 150
MARKER_SHARE = 0.62  # of the spacing; the rest is for outlines, badges and halos
LARGEST_SPACING = 54.0  # points
DASHES = (2.6, 1.7)
