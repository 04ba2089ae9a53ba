"""Runs igraph's Leiden method, by modularity on log(1 + weight).

Usage: leiden.py FILE RUNS UNIT. FILE holds "nodes edges" and then "u v weight" for
each edge, in multiples of UNIT. Each run prints one line: its seconds, then each
node's cluster.
"""

import math
import random
import sys
import time

import igraph


def main(path: str, runs: int, unit: float) -> None:
    with open(path, encoding="ascii") as lines:
        nodes = int(next(lines).split()[0])
        rows: list[list[int]] = [[int(word) for word in line.split()] for line in lines]
    graph = igraph.Graph(nodes, [(u, v) for u, v, _ in rows])
    weights: list[float] = [math.log1p(weight * unit) for _, _, weight in rows]
    for seed in range(runs):
        random.seed(seed)
        start = time.perf_counter()
        found = graph.community_leiden(objective_function="modularity", weights=weights)
        print(time.perf_counter() - start, *found.membership)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), float(sys.argv[3]))
