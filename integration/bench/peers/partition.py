"""Halves a graph with METIS and with KaHIP's preset eco, at up to 20% imbalance.

Usage: partition.py FILE. FILE holds "nodes edges" and then "u v weight" for each edge
of a connected graph. Each method prints one line: its name, the nodes on its smaller
side, the weight of its cut, and the seconds that the partitioner itself took.
"""

import sys
import time
from collections.abc import Sequence

import kahip
import numpy
import pymetis
import scipy.sparse

IMBALANCE = 0.2
ECO = 1


def report(name: str, edges: numpy.ndarray, parts: Sequence[int], seconds: float) -> None:
    part = numpy.array(parts)
    crosses = part[edges[:, 0]] != part[edges[:, 1]]
    smaller = min(part.sum(), len(part) - part.sum())
    print(name, smaller, edges[crosses, 2].sum(), seconds)


def main(path: str) -> None:
    with open(path, encoding="ascii") as lines:
        nodes = int(next(lines).split()[0])
        edges = numpy.loadtxt(lines, dtype=numpy.int64)
    one_way = scipy.sparse.csr_matrix((edges[:, 2], (edges[:, 0], edges[:, 1])), shape=(nodes, nodes))
    matrix = one_way + one_way.T
    starts: list[int] = matrix.indptr.tolist()
    heads: list[int] = matrix.indices.tolist()
    weights: list[int] = matrix.data.tolist()

    start = time.perf_counter()
    _, parts = pymetis.part_graph(2, pymetis.CSRAdjacency(starts, heads), eweights=weights)
    report("METIS", edges, parts, time.perf_counter() - start)

    start = time.perf_counter()
    _, parts = kahip.kaffpa([1] * nodes, starts, weights, heads, 2, IMBALANCE, True, 0, ECO)
    report("KaHIP", edges, parts, time.perf_counter() - start)


if __name__ == "__main__":
    main(sys.argv[1])
