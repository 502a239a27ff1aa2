"""Find the toxic cycles that a run is about to meet, and draw them."""

import xorsat_nx as xs
import xorsat_viz as viz

G = xs.random_formula(40, m=27, seed=15)
run = xs.unit_clause_propagation(G, seed=15)
before = run.formula_at(run.conflicts[0].t - 1)

for cycle in xs.toxic_cycles(before, length_bound=8):
    print(f"A toxic cycle of length {len(cycle) // 2}:", *cycle)

viz.draw(before, show="toxic").figure.savefig("in-place.png")
viz.draw_toxic_cycle(run).figure.savefig("ring.png")
viz.draw_conflict(run).figure.savefig("ring-with-its-causes.png")
