#include <algorithm>

#include "methods/dag/path_table.hpp"
#include "methods/dag/search.hpp"

namespace seedwise {
namespace {

/// A table is quadratic in the seeds. Beyond this many, each seed walks to its ancestors instead.
constexpr std::size_t kMostTabled = 4096;
/// The visits to an arc that either way may take: a second or two, or more in proportion on a large network.
constexpr std::uint64_t kListingWork = 300'000'000;
constexpr std::uint64_t kListingRefreshes = 100;

/// Greedy among the members of a table, which needs nothing else of the network.
class TabledGreedy {
 public:
  TabledGreedy(PathTable table, const Seeding& empty, std::span<const NodeId> members) : table_(std::move(table)) {
    for (const NodeId member : members) states_.push_back({1 - empty.inflow(member), empty.worth(member)});
  }

  [[nodiscard]] std::size_t best() const {
    return std::ranges::max_element(states_, {}, &State::gain) - states_.begin();
  }
  [[nodiscard]] double gain(std::size_t member) const { return states_[member].gain(); }

  /// Paths through the new seed no longer count: from u to v they weigh (u to seed) * (seed to v).
  void add(std::size_t seed) {
    const std::span<const double> onward = table_.row(seed);
    for (std::size_t i = 0; i < onward.size(); ++i)
      states_[seed + 1 + i].unreached -= states_[seed].unreached * onward[i];
    for (std::size_t above = 0; above < seed; ++above) {
      if (states_[above].added) continue;
      const std::span<double> row = table_.row(above).subspan(seed - above - 1);
      const double to_seed = row[0];
      if (to_seed < kExactMass) continue;
      states_[above].worth -= to_seed * states_[seed].worth;
      for (std::size_t i = 0; i < onward.size(); ++i) row[i + 1] -= to_seed * onward[i];
    }
    states_[seed].added = true;
  }

 private:
  struct State {
    double unreached, worth;
    bool added = false;

    [[nodiscard]] double gain() const { return added ? -1 : std::max(unreached, 0.0) * std::max(worth, 0.0); }
  };

  PathTable table_;
  std::vector<State> states_;
};

std::optional<Solution> list_by_table(const Seeding& empty, std::span<const NodeId> seeds, double work, Run& run) {
  auto table = seeds.size() <= kMostTabled ? PathTable::of(empty.dag(), seeds, work, run) : std::nullopt;
  if (!table) return std::nullopt;
  TabledGreedy greedy(std::move(*table), empty, seeds);
  Solution listed;
  while (listed.seeds.size() < seeds.size()) {
    if (run.should_stop()) return std::nullopt;
    const std::size_t next = greedy.best();
    listed.seeds.push_back(seeds[next]);
    listed.gains.push_back(greedy.gain(next));
    greedy.add(next);
  }
  return listed;
}

}  // namespace

Solution list_best_first(Seeding& seeding, std::vector<NodeId> seeds, Run& run) {
  const std::uint64_t work = kListingWork + kListingRefreshes * seeding.refresh_work();
  std::ranges::sort(seeds);
  seeding.reset({});
  std::optional<Solution> listed = list_by_table(seeding, seeds, static_cast<double>(work), run);
  if (!listed) return add_greedily(seeding, seeds, {seeds.size()}, work, run);
  seeding.reset(seeds);
  listed->spread = listed->lower_bound = seeding.spread();
  return *listed;
}

}  // namespace seedwise
