"""Search for a solution depth first, and take back every choice that leads to a conflict."""

import xorsat_nx as xs


def search(state: xs.Decimation) -> bool:
    left = xs.variables(state.formula)
    if state.violated or not left:
        return not state.violated
    x = max(left, key=state.formula.degree)
    for value in (0, 1):
        state.assign(x, value)
        if search(state):
            return True
        state.undo()
    return False


G = xs.random_formula(60, 2.6, planted=True, seed=1)
state = xs.Decimation(G)
print("Unit Clause Propagation succeeds:", xs.unit_clause_propagation(G, seed=1).success)
print("The search succeeds:", search(state) and xs.is_solution(G, state.values))
print(state)
