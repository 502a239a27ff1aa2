"""Watch UCP fail, and watch BPGD part from the decimation process under the same coins."""

import xorsat_nx as xs
import xorsat_viz as viz

G = xs.random_formula(40, m=27, seed=15)
run = xs.unit_clause_propagation(G, seed=15)
print(f"{run} was lost in iteration {run.doomed_at}: {run.conflicts[0]}")
viz.animate(run).save("ucp.gif")

guided = xs.bpgd(G, coins=run.coins)
ideal = xs.decimation_process(G, coins=run.coins)
viz.animate(guided, ideal, max_frames=20).save("side-by-side.gif")
