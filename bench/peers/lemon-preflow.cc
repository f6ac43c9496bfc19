// Times LEMON's Preflow on a DIMACS problem from standard input, for BenchmarkPeers.
//
// Usage: lemon-preflow REPEATS. Prints the flow value and the mean nanoseconds of a solve.
// LEMON gets its fastest graph type and integer capacities, and like ours it stops at the minimum
// cut. Reading and building the graph are off the clock.
#include <lemon/dimacs.h>
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>
#include <lemon/static_graph.h>

#include "timed.h"

int main(int argc, char **argv) {
  using Graph = lemon::StaticDigraph;
  using Capacities = Graph::ArcMap<long long>;

  lemon::SmartDigraph read;
  lemon::SmartDigraph::ArcMap<long long> readCapacity(read);
  lemon::SmartDigraph::Node source, sink;
  lemon::readDimacsMax(std::cin, read, readCapacity, source, sink);

  Graph graph;
  lemon::SmartDigraph::NodeMap<Graph::Node> nodeOf(read);
  lemon::SmartDigraph::ArcMap<Graph::Arc> arcOf(read);
  graph.build(read, nodeOf, arcOf);
  Capacities capacity(graph);
  for (lemon::SmartDigraph::ArcIt arc(read); arc != lemon::INVALID; ++arc) capacity[arcOf[arc]] = readCapacity[arc];

  return timed(argc, argv, [&] {
    lemon::Preflow<Graph, Capacities> preflow(graph, capacity, nodeOf[source], nodeOf[sink]);
    preflow.runMinCut();
    return preflow.flowValue();
  });
}
