"""The sizes that drawings, movies and the explorer share."""

MAX_LABELLED = 150
MARKER_SHARE = 0.62  # of the spacing; the rest is for outlines, badges and halos
LARGEST_SPACING = 54.0  # points
DASHES = (2.6, 1.7)
SMALLEST_TEXT = 6.0  # points; what would be smaller is shortened or left out
PARITY_CORNER = 0.36  # the legs of the corner that marks parity 1, as a share of the square's side
