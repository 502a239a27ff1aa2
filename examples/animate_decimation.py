"""Watch BP guide a run into failure, and part from the decimation process under the same coins."""

import xorsat_nx as xs
import xorsat_viz as viz

G = xs.random_formula(30, m=20, seed=1924)
guided = xs.bpgd(G, seed=1924)
print(f"{guided} was lost in iteration {guided.doomed_at}: {guided.conflicts[0]}")
viz.animate(guided).save("bpgd.gif")

ideal = xs.decimation_process(G, coins=guided.coins)
viz.animate(guided, ideal, show="exact", max_frames=12).save("side-by-side.gif")
