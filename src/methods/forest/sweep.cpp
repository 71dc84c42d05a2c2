#include "methods/forest/sweep.hpp"

#include <algorithm>

namespace seedwise::forest {
namespace {

bool same_subtrees(const ContractedTree& tree, NodeId earlier, NodeId later, NodeId size) {
  for (NodeId i = 0; i < size; ++i) {
    const Node& x = tree.nodes[earlier + i];
    const Node& y = tree.nodes[later + i];
    if (tree.cost(earlier + i) != tree.cost(later + i)) return false;
    if (tree.is_mixed() && tree.links[earlier + i] != tree.links[later + i]) return false;
    const bool same_parent = i == 0 ? x.parent == y.parent : x.parent + size == y.parent;
    if (!same_parent || x.value != y.value || x.p != y.p || x.candidate != y.candidate || x.cascade != y.cascade)
      return false;
  }
  return true;
}

}  // namespace

BigVector<Step> schedule(const ContractedTree& tree, bool skip_twins) {
  BigVector<NodeId> sizes(tree.size(), 1);
  for (NodeId place = tree.size() - 1; place > 0; --place) sizes[tree.nodes[place].parent] += sizes[place];
  BigVector<Step> steps;
  steps.reserve(tree.size());
  for (NodeId place = 0; place < tree.size(); ++place) {
    const NodeId size = sizes[place];
    NodeId twins = 0;
    for (; skip_twins && size < tree.size() - place && sizes[place + size] == size; place += size, ++twins) {
      if (!same_subtrees(tree, place, place + size, size)) break;
    }
    steps.push_back({place, twins, size});
  }
  std::ranges::reverse(steps);
  return steps;
}

std::vector<std::span<const Step>> split_off(std::span<const Step> steps, PartSizes sizes) {
  std::vector<std::span<const Step>> parts;
  for (std::size_t end = steps.size(); end > 0;) {
    const Step& root = steps[end - 1];
    if (root.size > sizes.most && root.twins == 0) {
      --end;
      continue;
    }
    const auto near = steps.first(end).last(std::min<std::size_t>(end, root.size));
    const auto outside = [&](const Step& step) { return step.place >= root.place + root.size; };
    const std::span subtree(std::ranges::partition_point(near, outside), near.end());
    if (root.place > 0 && root.twins == 0 && subtree.size() >= sizes.least) parts.push_back(subtree);
    end -= subtree.size();
  }
  std::ranges::reverse(parts);
  return parts;
}

void Meter::start(double limit) {
  left_ = limit;
  ended_ = run_.should_stop();
}

bool Meter::check() {
  left_ -= static_cast<double>(std::exchange(unchecked_, 0));
  ended_ = ended_ || left_ < 0 || run_.should_stop();
  return fits(pointers_.growth());
}

bool Meter::fits(std::uint64_t bytes) {
  constexpr std::uint64_t kNotWorthAsking = 1 << 22;
  ended_ = ended_ || (bytes > kNotWorthAsking && !run_.claim_memory(bytes));
  return !ended_;
}

}  // namespace seedwise::forest
