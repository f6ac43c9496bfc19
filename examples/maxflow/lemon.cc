// LEMON's Preflow as an outside program: it reads a DIMACS maximum-flow problem from standard input, and prints
// the value, its own time, and the source's side of the cut.
#include <lemon/dimacs.h>
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>
#include <lemon/static_graph.h>

#include <chrono>
#include <cstdio>
#include <iostream>

int main() {
  using Read = lemon::SmartDigraph;
  using Graph = lemon::StaticDigraph;  // LEMON's fastest
  using Amount = double;               // exact for whole numbers up to 2^53, and files may hold others

  std::ios::sync_with_stdio(false);
  Read read;
  Read::ArcMap<Amount> given(read);
  Read::Node source, sink;
  lemon::readDimacsMax(std::cin, read, given, source, sink);

  Graph graph;
  Read::NodeMap<Graph::Node> nodeOf(read);
  Read::ArcMap<Graph::Arc> arcOf(read);
  graph.build(read, nodeOf, arcOf);
  Graph::ArcMap<Amount> capacity(graph);
  for (Read::ArcIt arc(read); arc != lemon::INVALID; ++arc) capacity[arcOf[arc]] = given[arc];

  // Like ours, the clock runs from a built graph to its minimum cut.
  const auto began = std::chrono::steady_clock::now();
  lemon::Preflow<Graph, Graph::ArcMap<Amount>> preflow(graph, capacity, nodeOf[source], nodeOf[sink]);
  preflow.runMinCut();
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - began;

  std::printf("s %.17g\nc seconds %.9f\n", preflow.flowValue(), spent.count());
  for (Read::NodeIt node(read); node != lemon::INVALID; ++node) {
    if (preflow.minCut(nodeOf[node])) std::printf("n %d\n", read.id(node) + 1);
  }
}
