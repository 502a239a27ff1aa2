"""From a networkx graph to its Tseitin formula, which is drawn on the graph's own positions."""

import networkx as nx

import xorsat_nx as xs
import xorsat_viz as viz

graph = nx.petersen_graph()
pos = nx.shell_layout(graph, [range(5, 10), range(5)], rotate=0)

# Each edge is a variable, and each node says that its edges sum to its charge.
odd = xs.tseitin_formula(graph)
proof = xs.unsat_certificate(odd)
print(f"With one odd charge, {len(proof)} of the {len(graph)} clauses sum to 0 = 1.")
title = "The Tseitin formula of the Petersen graph"
viz.draw(odd, pos, labels=list(graph), title=title).figure.savefig("tseitin.png")

even = xs.tseitin_formula(graph, charges={0: 1, 7: 1})
cycles = len(nx.cycle_basis(graph))
print(f"With two there are {xs.count_solutions(even)} solutions, for {cycles} independent cycles.")
solution = xs.solve(even)
chosen = graph.edge_subgraph(edge for edge in solution if solution[edge])
print("The edges of a solution join the two charges:", nx.shortest_path(chosen, 0, 7))

# A graph that is bipartite can also be read as the factor graph itself.
social = nx.davis_southern_women_graph()
G = xs.from_bipartite(social, clauses=social.graph["bottom"])
print(f"{xs.count_solutions(G)} groups of women had an even number of members at every event.")
