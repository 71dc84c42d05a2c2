#include "learn/learned_network.hpp"

#include <algorithm>

#include "network/network_data.hpp"

namespace seedwise::learning {

std::shared_ptr<const Adjacency> distinct_arcs(const Network& network) {
  const Adjacency& in = *network.data().in;
  if (network.edge_count() == in.arc_count()) return network.data().in;
  Adjacency distinct;
  for (NodeId node = 0; node < in.node_count(); ++node) {
    std::ranges::unique_copy(in.of(node), std::back_inserter(distinct.neighbours));
    distinct.offsets.push_back(distinct.neighbours.size());
  }
  return std::make_shared<const Adjacency>(std::move(distinct));
}

Network with_probabilities(const Network& network, std::shared_ptr<const Adjacency> arcs,
                           BigVector<double> probabilities) {
  const ArcId count = arcs->arc_count();
  if (probabilities.size() != count) throw InputError("These probabilities were learned for another network.");
  return Network(std::make_shared<const NetworkData>(NetworkData{.name = network.data().name,
                                                                 .labels = network.data().labels,
                                                                 .in = std::move(arcs),
                                                                 .distinct_arcs = count,
                                                                 .weights = std::move(probabilities)}));
}

}  // namespace seedwise::learning
