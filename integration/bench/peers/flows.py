"""Times igraph's maximum flows.

Usage: flows.py FILE. FILE holds a JSON object with "nodes", "directed", "edges" as
[u, v] pairs of weight 1, "remove_nodes", and "questions", each with "from" and
"to". Each question prints one line: its seconds, then its value.

Only the flow is timed: not the building of the graph, nor the joining of a set into one
node. It asks only for the value, which is the least that igraph can be asked for.
"""

import json
import sys
import time

import igraph


def joined(graph: igraph.Graph, sources: list[int], sinks: list[int]) -> igraph.Graph:
    """Returns a copy in which each set's edges have moved to its first node."""
    mapping = list(range(graph.vcount()))
    for members in (sources, sinks):
        for node in members:
            mapping[node] = members[0]
    copy = graph.copy()
    copy.contract_vertices(mapping)
    copy.simplify(multiple=False, loops=True)
    return copy


def main(path: str) -> None:
    with open(path, encoding="ascii") as file:
        task = json.load(file)
    whole = igraph.Graph(task["nodes"], task["edges"], directed=task["directed"])
    for question in task["questions"]:
        sources: list[int] = question["from"]
        sinks: list[int] = question["to"]
        graph = whole if len(sources) + len(sinks) == 2 else joined(whole, sources, sinks)
        start = time.perf_counter()
        if task["remove_nodes"]:
            value = graph.vertex_connectivity(sources[0], sinks[0])
        else:
            value = graph.maxflow_value(sources[0], sinks[0])
        print(time.perf_counter() - start, int(value))


if __name__ == "__main__":
    main(sys.argv[1])
