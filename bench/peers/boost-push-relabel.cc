// Times Boost's push-relabel on a DIMACS problem from standard input, for BenchmarkPeers.
//
// Usage: boost-push-relabel REPEATS. Prints the flow value and the mean nanoseconds of a solve.
// Boost gets a compressed graph and integer capacities, and like ours it stops at the minimum cut.
// Reading and building the graph are off the clock.
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/push_relabel_max_flow.hpp>
#include <boost/range/iterator_range.hpp>

#include <string>
#include <vector>

#include "timed.h"

struct Edge {
  long long capacity;
  std::size_t number;  // an arc's is even, and its reverse's the next
};

int main(int argc, char **argv) {
  std::size_t nodes = 0, source = 0, sink = 0, arcs = 0;
  std::vector<std::pair<unsigned, unsigned>> ends;
  std::vector<Edge> given;
  for (std::string kind, word; std::cin >> kind;) {
    unsigned from, to;
    long long capacity;
    if (kind == "p") {
      std::cin >> word >> nodes >> arcs;
    } else if (kind == "n") {
      std::cin >> from >> word;
      (word == "s" ? source : sink) = from - 1;
    } else if (std::cin >> from >> to >> capacity) {
      ends.insert(ends.end(), {{from - 1, to - 1}, {to - 1, from - 1}});
      given.insert(given.end(), {{capacity, given.size()}, {0, given.size() + 1}});
    }
  }

  using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Edge, boost::no_property, unsigned, unsigned>;
  Graph graph(boost::edges_are_unsorted_multi_pass, ends.begin(), ends.end(), given.begin(), nodes);
  const auto index = get(boost::edge_index, graph);
  std::vector<Graph::edge_descriptor> numbered(given.size()), reverses(given.size());
  for (auto e : boost::make_iterator_range(edges(graph))) numbered[graph[e].number] = e;
  for (auto e : boost::make_iterator_range(edges(graph))) reverses[get(index, e)] = numbered[graph[e].number ^ 1];
  std::vector<long long> residuals(given.size());

  auto capacity = get(&Edge::capacity, graph);
  auto residual = boost::make_iterator_property_map(residuals.begin(), index);
  auto reverse = boost::make_iterator_property_map(reverses.begin(), index);
  auto numbers = get(boost::vertex_index, graph);
  // The public function goes on to turn the preflow into a flow, which ours are not timed for.
  using Method = boost::detail::push_relabel<Graph, decltype(capacity), decltype(residual), decltype(reverse), decltype(numbers), long long>;
  return timed(argc, argv, [&] { return Method(graph, capacity, residual, reverse, source, sink, numbers).maximum_preflow(); });
}
