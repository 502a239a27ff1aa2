"""Correct the errors in a codeword by Belief Propagation with priors, written as a MessageRule.

Each message is the probability that a variable is 1. The attribute "prior" of a variable is the
probability that it is 1, judged only by the bit that was received.
"""

from math import prod

import networkx as nx

import xorsat_nx as xs
import xorsat_viz as viz


def belief(G, x, incoming):
    evidence = [G.nodes[x]["prior"], *incoming.values()]
    one = prod(evidence)
    zero = prod(1 - p for p in evidence)
    return one / (one + zero) if one + zero else 0.5  # two certain messages may disagree


def to_clause(G, x, a, incoming):
    return belief(G, x, incoming)


def to_variable(G, a, x, incoming):
    # The bias P(0) - P(1) of a sum of independent bits is the product of their biases.
    bias = (1 - 2 * xs.rhs(G, a)) * prod(1 - 2 * p for p in incoming.values())
    return (1 - bias) / 2


SOFT_BP = xs.MessageRule("belief", 0.5, to_clause, to_variable, belief)


def main():
    G = xs.regular_formula(24, 3, 4, planted=True, seed=1)
    sent = xs.solve(G)
    received = {**sent, "x1": 1 - sent["x1"], "x2": 1 - sent["x2"], "x3": 1 - sent["x3"]}
    nx.set_node_attributes(G, {x: 0.85 if bit else 0.15 for x, bit in received.items()}, "prior")

    for number, H in enumerate(xs.iter_message_passing(G, SOFT_BP, tolerance=1e-3), start=1):
        wrong = [x for x in sent if round(H.nodes[x]["belief"]) != sent[x]]
        print(f"Wrong bits after round {number}: {len(wrong)}")
        if not wrong:
            break

    viz.draw(H, show="belief").figure.savefig("beliefs.png")
    viz.animate_messages(G, SOFT_BP, rounds=number).save("decoding.gif")


if __name__ == "__main__":
    main()
