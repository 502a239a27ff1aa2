"""Make the Tseitin formula of a networkx graph, and draw it on the graph's own positions."""

import networkx as nx

import xorsat_nx as xs
import xorsat_viz as viz

graph = nx.petersen_graph()
pos = nx.shell_layout(graph, [range(5, 10), range(5)], rotate=0)

# Each edge is a variable. Each node is a clause, which says that the node's edges sum to a given
# bit, its charge.
odd = xs.tseitin_formula(graph)
proof = xs.unsat_certificate(odd)
print(f"If one node has the charge 1, {len(proof)} of the {len(graph)} clauses sum to 0 = 1.")
title = "The Tseitin formula of the Petersen graph"
viz.draw(odd, pos, labels=list(graph), title=title).figure.savefig("tseitin.png")

even = xs.tseitin_formula(graph, charges={0: 1, 7: 1})
cycles = len(nx.cycle_basis(graph))
print(f"If two nodes have the charge 1, there are {xs.count_solutions(even)} solutions.")
print(f"That is 2^{cycles}, because the graph has {cycles} independent cycles.")
solution = xs.solve(even)
chosen = graph.edge_subgraph(edge for edge in solution if solution[edge])
print("The edges with the value 1 join these two nodes:", nx.shortest_path(chosen, 0, 7))

# A graph that is bipartite can also be read as the factor graph itself.
social = nx.davis_southern_women_graph()
G = xs.from_bipartite(social, clauses=social.graph["bottom"])
print(f"{xs.count_solutions(G)} groups of women had an even number of members at every event.")
