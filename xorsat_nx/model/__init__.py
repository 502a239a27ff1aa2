"""What a formula is: the factor graph, its sparse twin, converters, generators and errors."""
