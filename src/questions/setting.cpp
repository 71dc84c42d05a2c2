#include "questions/setting.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "seedwise/error.hpp"

namespace seedwise {
namespace {

NodeId longest_path(const Adjacency& in, std::span<const NodeId> order) {
  BigVector<NodeId> depths(in.node_count(), 0);
  NodeId longest = 0;
  for (const NodeId node : order) {
    for (const NodeId source : in.of(node)) depths[node] = std::max(depths[node], depths[source] + 1);
    longest = std::max(longest, depths[node]);
  }
  return longest;
}

}  // namespace

Setting::Setting(const Instance& instance) : given_(&instance), shape_(detect_shape(given_->in.arcs())) {
  if (given_->has_delays()) return;
  if (given_->steps && shape_.structure != Structure::cyclic &&
      longest_path(given_->in.arcs(), shape_.order) <= given_->steps) {
    simpler_.emplace(*given_).steps.reset();
  }
  // In a tree each node has one arc toward any other, so what its out-arcs have in common never shows in a spread.
  if (given_->infection && given_->attendance.empty() && (shape_.is_tree() || !given_->infection->lingers())) {
    if (!simpler_) simpler_.emplace(*given_);
    simpler_->model = Model::ic;
    simpler_->in_arcs = InArcs::independent;
    simpler_->infection.reset();
  }
}

std::vector<NodeId> distinct_seeds(const Problem& problem, std::span<const NodeId> seeds, std::vector<Note>& notes) {
  const NodeId nodes = problem.network().node_count();
  std::vector<bool> listed(nodes);
  std::vector<NodeId> distinct;
  NodeId repeat = kNoNode;
  for (const NodeId seed : seeds) {
    if (seed >= nodes) {
      throw InputError("Seed number " + std::to_string(seed) + " is no node: the network has " +
                       count_text(nodes, "node") + ", numbered from 0.");
    }
    if (listed[seed]) repeat = std::min(repeat, seed);
    if (!listed[seed]) distinct.push_back(seed);
    listed[seed] = true;
  }
  if (repeat != kNoNode) {
    notes.push_back({Note::Level::warning, "Seeds that are listed more than once, such as " +
                                               in_quotes(problem.network().label(repeat)) + ", count once."});
  }
  return distinct;
}

}  // namespace seedwise
