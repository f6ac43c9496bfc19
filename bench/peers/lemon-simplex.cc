// Times LEMON's network simplex on a DIMACS min-cost problem from standard input, for BenchmarkMinCost.
//
// Usage: lemon-simplex REPEATS. Prints the cost and the mean nanoseconds of a solve. LEMON gets integer
// data and its default pivot rule, block search. Reading and building the graph are off the clock.
#include <lemon/dimacs.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include "timed.h"

int main(int argc, char **argv) {
  using Graph = lemon::SmartDigraph;
  Graph graph;
  Graph::ArcMap<int> lower(graph), capacity(graph), cost(graph);
  Graph::NodeMap<int> supply(graph);
  lemon::readDimacsMin(std::cin, graph, lower, capacity, cost, supply);
  return timed(argc, argv, [&] {
    lemon::NetworkSimplex<Graph, int> simplex(graph);
    const bool solved = simplex.upperMap(capacity).costMap(cost).supplyMap(supply).run() == simplex.OPTIMAL;
    return solved ? simplex.totalCost<long long>() : -1;
  });
}
