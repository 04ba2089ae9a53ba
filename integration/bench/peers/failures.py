"""Finds the worst failure with igraph, by one search for each.

Usage: failures.py FILE COUNT OF SOURCE... FILE holds "u v" for each link. COUNT is 1 or 2,
and OF is nodes or links. A pair counts only what neither of the two cuts off alone.
It prints the most nodes that are cut off, and the seconds that the searches took.
"""

import itertools
import sys
import time

import igraph


def main(path: str, count: int, of: str, sources: list[int]) -> None:
    graph = igraph.Graph.Read_Edgelist(path, directed=False)
    root = graph.vcount()
    links = graph.ecount()
    graph.add_vertices(1)
    graph.add_edges([(root, source) for source in sources])
    edges_of: list[list[int]] = graph.get_inclist()[:root] if of == "nodes" else [[e] for e in range(links)]
    supplied = set(graph.subcomponent(root))

    def lost(*failed: int) -> set[int]:
        damaged = graph.copy()
        damaged.delete_edges([e for element in failed for e in edges_of[element]])
        nodes = supplied.difference(damaged.subcomponent(root))
        return nodes.difference(failed) if of == "nodes" else nodes

    start = time.perf_counter()
    alone = [lost(element) for element in range(len(edges_of))]
    if count == 1:
        worst = max(len(nodes) for nodes in alone)
    else:
        pairs = itertools.combinations(range(len(edges_of)), 2)
        worst = max(len(lost(a, b) - alone[a] - alone[b]) for a, b in pairs)
    print(worst, time.perf_counter() - start)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), sys.argv[3], [int(source) for source in sys.argv[4:]])
