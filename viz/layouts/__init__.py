"""The positions of nodes and the routes of edges."""
