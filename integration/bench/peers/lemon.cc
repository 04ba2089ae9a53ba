// Times LEMON's GomoryHu on a file that holds "nodes edges" and then "u v weight"
// for each edge, and prints the seconds and the tree's total weight.
#include <lemon/gomory_hu.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <fstream>
#include <iostream>

int main(int argc, char** argv) {
  using Graph = lemon::SmartGraph;
  using Weights = Graph::EdgeMap<long long>;
  if (argc != 2) return 2;
  std::ifstream in(argv[1]);
  int nodes, edges;
  in >> nodes >> edges;
  Graph graph;
  Weights weights(graph);
  while (nodes-- > 0) graph.addNode();
  while (edges-- > 0) {
    int u, v;
    long long weight;
    in >> u >> v >> weight;
    weights[graph.addEdge(graph.nodeFromId(u), graph.nodeFromId(v))] = weight;
  }
  if (!in) return 2;

  auto start = std::chrono::steady_clock::now();
  lemon::GomoryHu<Graph, Weights> tree(graph, weights);
  tree.run();
  std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;

  long long total = 0;
  for (Graph::NodeIt v(graph); v != lemon::INVALID; ++v) {
    if (tree.predNode(v) != lemon::INVALID) total += tree.predValue(v);
  }
  std::cout << took.count() << ' ' << total << '\n';
}
