"""What a formula and a run are: the factor graph, its sparse form, converters and results."""
