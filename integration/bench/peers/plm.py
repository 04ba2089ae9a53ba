"""Times NetworKit's PLM with refinement on two threads, on log(1 + weight).

Usage: plm.py FILE RUNS. FILE holds "nodes edges" and then "u v weight" for each
edge. It prints the median seconds, and starts no new run after three seconds.
"""

import statistics
import sys
import time

import networkit
import numpy


def main(path: str, runs: int) -> None:
    networkit.setNumberOfThreads(2)
    with open(path, encoding="ascii") as lines:
        graph = networkit.Graph(int(next(lines).split()[0]), weighted=True)
        u, v, weight = numpy.loadtxt(lines, dtype=numpy.uint64, ndmin=2).T.copy()
    graph.addEdges((numpy.log1p(weight), (u, v)))
    seconds: list[float] = []
    while len(seconds) < runs and sum(seconds) < 3:
        start = time.perf_counter()
        networkit.community.PLM(graph, refine=True).run()
        seconds.append(time.perf_counter() - start)
    print(statistics.median(seconds))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
