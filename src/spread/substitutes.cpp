#include "spread/substitutes.hpp"

#include <cmath>
#include <map>

#include "spread/campaigns.hpp"
#include "spread/exact.hpp"
#include "spread/interval.hpp"
#include "spread/outcomes.hpp"

namespace seedwise {
namespace {

/// In nodes and arcs visited: a few seconds.
constexpr double kMostExactWork = 5e8;
constexpr std::uint64_t kChoosingStream = 0x63686f6f7365;  // "choose"
constexpr std::uint64_t kScoringStream = 0x73636f7265;     // "score"
constexpr Allowance kChoosing{20, 10'000, 50'000'000};
constexpr Allowance kScoring{40, 20'000, 70'000'000};

/// `without` is of the other seeds. Of equal candidates, the cheapest and then the first.
Substitute best_by_margins(const Instance& instance, const Margins& without, NodeId seed, double most_cost,
                           const std::vector<bool>& is_seed) {
  const auto rank = [&](NodeId node) { return std::pair(without.gains[node], -instance.cost(node)); };
  NodeId best = kNoNode;
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    if (is_seed[node] || !instance.is_candidate(node) || instance.cost(node) > most_cost) continue;
    if (best == kNoNode || rank(node) > rank(best)) best = node;
  }
  const double worth = without.gains[seed];
  const double loss = best == kNoNode ? worth : worth - without.gains[best];
  return {best, worth, std::abs(loss) <= 1e-12 * worth ? 0 : loss};
}

/// The swaps to be scored, by the node that steps in. A swap's number is its place among all the shortlists.
struct Swaps {
  struct Swap {
    NodeId seed;  ///< A place among the seeds.
    std::size_t number;
  };

  explicit Swaps(const std::vector<std::vector<NodeId>>& shortlists) {
    std::map<NodeId, std::vector<Swap>> found;
    for (NodeId seed = 0; seed < shortlists.size(); ++seed) {
      for (const NodeId node : shortlists[seed]) found[node].push_back({seed, count++});
    }
    by_node.assign(found.begin(), found.end());
  }

  std::vector<std::pair<NodeId, std::vector<Swap>>> by_node;
  std::size_t count = 0;
};

/// What the runs showed to be lost: by seed without a substitute, and by swap with one.
struct SwapRecord {
  std::vector<Moments> worth, loss;
};

/// One thread's scratch. A node that steps in for a seed gains what it reaches of the nodes that no seed does, and of
/// those that only that seed does. So one cascade from it scores it for every seed, and may end at shared nodes.
class alignas(64) Audition {
 public:
  Audition(const Instance& instance, const Campaigns& campaigns, std::span<const NodeId> seeds)
      : instance_(&instance),
        campaigns_(&campaigns),
        present_(instance, campaigns.kernel(), seeds),
        cascade_(instance, campaigns.kernel()),
        reached_(instance.node_count(), 0),
        regained_(seeds.size(), 0) {}

  std::optional<std::uint64_t> play(World world, const Swaps& swaps, SwapRecord& record, Run& run) {
    const std::span<const double> losses = present_.losses(world, run);
    if (losses.empty()) return std::nullopt;
    record.worth.resize(losses.size());
    record.loss.resize(swaps.count);
    for (std::size_t i = 0; i < losses.size(); ++i) record.worth[i].add(losses[i]);
    std::uint64_t work = campaigns_->work_of(present_.cascade()) + 4 * (losses.size() + swaps.count);
    for (const auto& [node, own] : swaps.by_node) {
      if (!step_in(node, world, run)) return std::nullopt;
      for (const auto [seed, number] : own) {
        record.loss[number].add(losses[seed] - instance_->attends(node) * (fresh_ + regained_[seed]));
      }
      work += campaigns_->work_of(cascade_);
    }
    return work;
  }

 private:
  bool step_in(NodeId start, World world, Run& run) {
    for (const auto [node, owner] : cascade_.arrivals()) {
      reached_[node] = 0;
      if (owner < regained_.size()) regained_[owner] = 0;
    }
    cascade_.clear();
    fresh_ = 0;
    const auto arrive = [&](NodeId node, NodeId /*tag*/) {
      if (present_.is_shared_by(node, cascade_.round()) || std::exchange(reached_[node], 1) != 0) return;
      const NodeId owner = present_.owner(node);
      if (owner != Attribution::kShared)
        (owner == Attribution::kNobody ? fresh_ : regained_[owner]) += instance_->value(node);
      cascade_.add({node, owner});
    };
    arrive(start, 0);
    return cascade_.spread(world, run, arrive);
  }

  const Instance* instance_;
  const Campaigns* campaigns_;
  Attribution present_;
  TaggedCascade cascade_;
  BigVector<std::uint8_t> reached_;
  std::vector<double> regained_;  ///< By seed.
  double fresh_ = 0;
};

/// Empty if the run is ended before the first wave.
SwapRecord score_swaps(const Instance& instance, std::span<const NodeId> seeds, const Swaps& swaps,
                       const Allowance& allowance, std::uint64_t stream, Run& run) {
  const Campaigns campaigns(instance, run);
  const std::uint64_t bytes = Campaigns::kBlocks * sizeof(Moments) * (swaps.count + seeds.size());
  if (run.should_stop() || !run.claim_memory(bytes)) return {};
  std::vector threads(run.workers().count(), Audition(instance, campaigns, seeds));
  SwapRecord all;
  const auto play = [&](World world, unsigned worker, SwapRecord& block) {
    return threads[worker].play(world, swaps, block, run);
  };
  campaigns.simulate<SwapRecord>(allowance, stream, run, play, [&](const SwapRecord& block) {
    all.worth.resize(block.worth.size());
    all.loss.resize(block.loss.size());
    for (std::size_t i = 0; i < all.worth.size(); ++i) all.worth[i].merge(block.worth[i]);
    for (std::size_t i = 0; i < all.loss.size(); ++i) all.loss[i].merge(block.loss[i]);
  });
  return all;
}

double standard_error(const Moments& seen) {
  const auto runs = static_cast<double>(seen.count);
  return runs > 1 ? std::sqrt(seen.scatter / (runs - 1) / runs) : 0;
}

/// The first has the reverse samples on its side, and gives way only to one that loses clearly less.
std::size_t best_of(std::span<const Moments> losses) {
  constexpr double kClearly = 1.5;
  const auto doubted = [&](const Moments& loss) {
    return loss.mean +
           (&loss == losses.data() ? 0 : kClearly * std::hypot(standard_error(loss), standard_error(losses[0])));
  };
  return std::ranges::min_element(losses, {}, doubted) - losses.begin();
}

}  // namespace

std::vector<Substitute> exact_substitutes(const Instance& instance, const Shape& shape, const Vacancies& vacancies,
                                          Run& run) {
  const std::span<const NodeId> seeds = vacancies.seeds;
  const auto pass = static_cast<double>(instance.node_count() + instance.in.arcs().arc_count());
  const double passes = static_cast<double>(seeds.size()) * (1.0 + instance.steps.value_or(0));
  std::optional<Outcomes> outcomes;
  if (!has_exact_spread(instance, shape) || passes * pass > kMostExactWork) {
    if (!Outcomes::are_few(instance)) return {};
    outcomes.emplace(instance, run);
  }
  std::vector<bool> is_seed(instance.node_count());
  for (const NodeId seed : seeds) is_seed[seed] = true;
  std::vector<Substitute> found(seeds.size());
  run.workers().for_each(seeds.size(), [&](std::size_t i, unsigned worker) {
    if (run.should_stop()) return;
    std::vector<NodeId> others(seeds.begin(), seeds.end());
    std::erase(others, seeds[i]);
    // Only the run's own thread may give up a pass half way.
    const Margins without =
        outcomes ? outcomes->margins(others) : exact_margins(instance, shape, others, worker == 0 ? &run : nullptr);
    found[i] = best_by_margins(instance, without, seeds[i], vacancies.most_cost[i], is_seed);
  });
  if (run.stop_reason()) found.clear();
  return found;
}

void narrow_shortlists(const Instance& instance, std::span<const NodeId> seeds,
                       std::vector<std::vector<NodeId>>& shortlists, Run& run) {
  SwapRecord trial;
  const Swaps swaps(shortlists);
  run.attempt([&] { trial = score_swaps(instance, seeds, swaps, kChoosing, kChoosingStream, run); });
  trial.loss.resize(swaps.count);
  auto first = trial.loss.begin();
  for (std::vector<NodeId>& shortlist : shortlists) {
    if (shortlist.empty()) continue;
    const auto last = first + std::ssize(shortlist);
    shortlist = {shortlist[best_of({first, last})]};
    first = last;
  }
}

std::vector<Substitute> score_substitutes(const Instance& instance, std::span<const NodeId> seeds,
                                          const std::vector<std::vector<NodeId>>& shortlists, Run& run) {
  const SwapRecord score = score_swaps(instance, seeds, Swaps(shortlists), kScoring, kScoringStream, run);
  std::vector<Substitute> found;
  for (std::size_t i = 0, swap = 0; i < score.worth.size(); ++i) {
    const Moments& loss = shortlists[i].empty() ? score.worth[i] : score.loss[swap++];
    found.push_back(
        {shortlists[i].empty() ? kNoNode : shortlists[i][0], score.worth[i].mean, loss.mean, standard_error(loss)});
  }
  return found;
}

}  // namespace seedwise
