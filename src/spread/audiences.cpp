#include "spread/audiences.hpp"

#include <cmath>
#include <numeric>

#include "models/attendance.hpp"
#include "spread/exact.hpp"

namespace seedwise {
namespace {

constexpr std::uint64_t kAudienceStream = 0x61756469656e6365;  // "audience"
/// Runs beyond this many arrivals still count toward the chances, but no longer vote on the owners.
constexpr std::size_t kMostVotes = 1 << 24;

using Votes = BigVector<TaggedCascade::Arrival>;

/// One thread's cascade in which each node is tagged by the seed that reaches it first. The tag after the last seed's
/// stands for the already-seeded nodes.
class alignas(64) Race {
 public:
  Race(const Instance& instance, const ForwardKernel& out, std::span<const NodeId> seeds)
      : instance_(&instance), seeds_(seeds), cascade_(instance, out), reached_(instance.node_count(), 0) {}

  /// Null if the run is ended.
  const TaggedCascade* play(World world, Run& run) {
    for (const auto [node, tag] : cascade_.arrivals()) reached_[node] = 0;
    cascade_.clear();
    const auto arrive = [&](NodeId node, NodeId tag) {
      if (std::exchange(reached_[node], 1) == 0) cascade_.add({node, tag});
    };
    const auto count = static_cast<NodeId>(seeds_.size());
    // Whoever starts earlier wins the ties, so the order is drawn anew.
    order_.resize(count);
    Random random(world.name);
    for (NodeId i = 0; i < count; ++i) std::swap(order_[i] = i, order_[random.below(i + 1)]);
    for (const NodeId i : order_) {
      if (takes_part(*instance_, seeds_[i], world)) arrive(seeds_[i], i);
    }
    for (const NodeId node : instance_->seeded) arrive(node, count);
    return cascade_.spread(world, run, arrive) ? &cascade_ : nullptr;
  }

 private:
  const Instance* instance_;
  std::span<const NodeId> seeds_;
  TaggedCascade cascade_;
  BigVector<std::uint8_t> reached_;
  std::vector<NodeId> order_;
};

/// Gives each node that has votes the tag with the most, and of those the lowest.
void elect_owners(const std::vector<Votes>& votes, std::size_t seeds, std::vector<std::int32_t>& owner) {
  BigVector<std::uint32_t> ends(owner.size() + 1, 0);
  for (const Votes& block : votes) {
    for (const auto [node, tag] : block) ++ends[node + 1];
  }
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  BigVector<NodeId> tags(ends.back());
  for (const Votes& block : votes) {
    for (const auto [node, tag] : block) tags[ends[node]++] = tag;
  }
  std::vector<std::uint32_t> counts(seeds + 1, 0);
  for (std::size_t node = 0, begin = 0; node < owner.size(); begin = ends[node++]) {
    const std::span<const NodeId> own(tags.data() + begin, ends[node] - begin);
    if (own.empty()) continue;
    NodeId best = own[0];
    for (const NodeId tag : own) {
      if (++counts[tag] > counts[best] || (counts[tag] == counts[best] && tag < best)) best = tag;
    }
    for (const NodeId tag : own) counts[tag] = 0;
    owner[node] = best == seeds ? -1 : static_cast<std::int32_t>(best);
  }
}

void simulate_audiences(const Instance& instance, std::span<const NodeId> seeds, const Allowance& allowance,
                        Audiences& found, Run& run) {
  struct Block {
    Votes firsts;
    std::vector<double> totals;
  };
  const Campaigns campaigns(instance, run);
  if (run.should_stop()) return;
  std::vector races(run.workers().count(), Race(instance, campaigns.kernel(), seeds));
  // A node that is reached too rarely to get a vote goes to the nearest seed.
  if (const TaggedCascade* all = races[0].play(kAllArcs, run)) {
    for (const auto [node, tag] : all->arrivals()) found.owner[node] = tag == seeds.size() ? -1 : tag;
  }
  BigVector<std::uint32_t> times(instance.node_count(), 0);
  std::vector<Votes> votes;
  std::size_t vote_count = 0;
  const auto play = [&](World world, unsigned worker, Block& block) -> std::optional<std::uint64_t> {
    const TaggedCascade* cascade = races[worker].play(world, run);
    if (cascade == nullptr) return std::nullopt;
    block.firsts.insert(block.firsts.end(), cascade->arrivals().begin(), cascade->arrivals().end());
    Sum total;
    for (const auto [node, tag] : cascade->arrivals()) total += instance.value(node);
    block.totals.push_back(total.value());
    return campaigns.work_of(*cascade) + seeds.size();
  };
  const auto merge = [&](Block& block) {
    for (const auto [node, tag] : block.firsts) ++times[node];
    found.totals.insert(found.totals.end(), block.totals.begin(), block.totals.end());
    if (vote_count < kMostVotes) vote_count += votes.emplace_back(std::move(block.firsts)).size();
  };
  run.attempt([&] { campaigns.simulate<Block>(allowance, kAudienceStream, run, play, merge); });
  for (NodeId node = 0; node < times.size() && !found.exact && !found.totals.empty(); ++node) {
    found.chance[node] = times[node] / static_cast<double>(found.totals.size());
  }
  elect_owners(votes, seeds.size(), found.owner);
}

}  // namespace

std::optional<double> Audiences::percentile(double share) const {
  constexpr std::size_t kFewest = 20;
  if (totals.size() < kFewest) return std::nullopt;
  return totals[static_cast<std::size_t>(std::ceil(share * static_cast<double>(totals.size()))) - 1];
}

Audiences find_audiences(const Instance& instance, const Shape& shape, std::span<const NodeId> seeds,
                         const Allowance& allowance, Run& run) {
  Audiences found{std::vector<std::int32_t>(instance.node_count(), -1), std::vector<double>(instance.node_count(), 0)};
  for (const NodeId seed : seeds) found.chance[seed] = instance.attends(seed);
  for (const NodeId node : instance.seeded) found.chance[node] = 1;
  found.exact = has_exact_spread(instance, shape) && run.attempt([&] {
    std::ranges::copy(exact_activation(instance, shape, seeds, &run), found.chance.begin());
  });
  run.attempt([&] { simulate_audiences(instance, seeds, allowance, found, run); });
  std::ranges::sort(found.totals);
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    if (found.chance[node] == 0) found.owner[node] = -1;
  }
  for (std::size_t i = 0; i < seeds.size(); ++i) found.owner[seeds[i]] = static_cast<std::int32_t>(i);
  return found;
}

}  // namespace seedwise
