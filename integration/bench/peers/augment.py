"""Finds the links that leave a connected network no single link.

Usage: augment.py METHOD LINKS [CANDIDATES]. LINKS is CSV that starts with the columns
source and target, and CANDIDATES has source, target and cost. METHOD is networkx, or
optimum for an integer program. It prints the cost of the plan, and then its seconds.
"""

import csv
import sys
import time

import networkx
import numpy
import scipy.optimize
import scipy.sparse

Candidate = tuple[str, str, float]


def read_rows(path: str) -> list[list[str]]:
    with open(path, encoding="utf-8", newline="") as lines:
        return list(csv.reader(lines))[1:]


def read_network(path: str) -> networkx.Graph:
    """NetworkX augments only simple graphs, so a parallel link gets a node in its middle."""
    graph = networkx.Graph()
    for number, row in enumerate(read_rows(path)):
        if graph.has_edge(row[0], row[1]):
            networkx.add_path(graph, [row[0], f"middle of {number}", row[1]])
        else:
            graph.add_edge(row[0], row[1])
    return graph


def by_networkx(graph: networkx.Graph, candidates: list[Candidate]) -> float:
    if not candidates:
        return len(list(networkx.k_edge_augmentation(graph, 2)))
    # NetworkX passes over a candidate beside an existing link, so that one gets a middle node too.
    costs: dict[frozenset[str], float] = {}
    for source, target, cost in candidates:
        if graph.has_edge(source, target):
            twin = f"beside {source} {target}"
            networkx.add_cycle(graph, [target, twin, twin + " too"])
            target = twin
        costs[frozenset((source, target))] = cost
    offered = [(*sorted(pair), cost) for pair, cost in costs.items()]
    return sum(costs[frozenset(link)] for link in networkx.k_edge_augmentation(graph, 2, avail=offered))


def by_integer_program(graph: networkx.Graph, candidates: list[Candidate]) -> float:
    """Each bridge must lie on the tree path of some chosen candidate."""
    pieces = networkx.algorithms.connectivity.bridge_components(graph)
    piece_of = {node: number for number, piece in enumerate(pieces) for node in piece}
    tree = networkx.Graph((piece_of[u], piece_of[v]) for u, v in networkx.bridges(graph))
    parent: dict[int, int] = dict(networkx.bfs_predecessors(tree, 0))
    depth: dict[int, int] = networkx.shortest_path_length(tree, 0)

    rows: list[int] = []
    columns: list[int] = []
    for column, (source, target, _) in enumerate(candidates):
        ends = [piece_of[source], piece_of[target]]
        while ends[0] != ends[1]:
            ends.sort(key=depth.__getitem__)
            rows.append(ends[1] - 1)
            columns.append(column)
            ends[1] = parent[ends[1]]

    matrix = scipy.sparse.csr_matrix(([1] * len(rows), (rows, columns)), shape=(len(parent), len(candidates)))
    result = scipy.optimize.milp(
        [cost for _, _, cost in candidates],
        constraints=scipy.optimize.LinearConstraint(matrix, lb=1),
        integrality=numpy.ones(len(candidates)),
        bounds=scipy.optimize.Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    return float(result.fun)


def main(method: str, links: str, candidates_path: str = "") -> None:
    graph = read_network(links)
    rows = read_rows(candidates_path) if candidates_path else []
    candidates: list[Candidate] = [(row[0], row[1], float(row[2])) for row in rows]
    solve = {"networkx": by_networkx, "optimum": by_integer_program}[method]
    start = time.perf_counter()
    cost = solve(graph, candidates)
    print(round(cost), time.perf_counter() - start)


if __name__ == "__main__":
    main(*sys.argv[1:])
