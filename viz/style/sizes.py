"""The sizes that drawings, movies and the explorer share."""

MAX_LABELLED = 150  # a drawing with more nodes labels only the few that matter
FEW = 48  # the most nodes that such a drawing labels by itself
# A marker takes this share of the spacing. The rest is for outlines, badges and halos.
MARKER_SHARE = 0.62
LABEL_SHARE = 0.7  # of a marker's diameter, so that a label keeps clear of a heavy outline
SQUARE_SIDE = 0.86  # in marker diameters, so that squares look as large as circles
DASHES = (2.6, 1.7)
SMALL_TEXT = 8.0  # in points; text on small axes shrinks further only if it does not fit
SMALLEST_TEXT = 6.0  # in points; text that would be smaller is shortened or left out
PARITY_CORNER = 0.36  # the legs of the corner that marks parity 1, as a share of the square's side
