"""Cut a failed run of 2,000 variables down to the few clauses that lose it, for a slide."""

import xorsat_nx as xs
import xorsat_viz as viz

F = xs.sparse.random_formula(2000, 1.9, seed=9)
run = xs.sparse.unit_clause_propagation(F, seed=9)
t, cycle = run.first_toxic_cycle
clauses = cycle[1::2]
print(f"{run} is lost in iteration {run.doomed_at}, and has a toxic cycle after iteration {t}.")

whole = xs.sparse.subformula(F, clauses)
left = run.formula_at(t, clauses=clauses)
print(f"The cycle comes from {whole}:")
before = xs.sparse.equations(whole, style="ascii")
after = xs.sparse.equations(left, style="ascii")
for equation, rest in zip(before, after, strict=True):
    print(f"  {equation:<26} becomes  {rest}")

viz.draw(whole).figure.savefig("clauses.png")
viz.draw_toxic_cycle(left).figure.savefig("toxic-cycle.png")
