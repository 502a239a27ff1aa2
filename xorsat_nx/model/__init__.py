"""What a formula and a run are: the factor graph, its sparse twin, converters and results."""
