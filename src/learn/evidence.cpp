#include "learn/evidence.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>

#include "base/random.hpp"

namespace seedwise::learning {
namespace {

constexpr std::uint64_t kFoldStream = 0x666f6c6473;  // "folds"
constexpr std::uint64_t kArcsBetweenChecks = 1 << 20;

std::uint8_t class_of_delay(double ticks) {
  const auto whole = static_cast<std::uint64_t>(std::clamp(ticks + 0.5, 1.0, 0x1p47));
  const int doublings = std::bit_width(whole) - 1;
  return static_cast<std::uint8_t>(whole < 4 ? whole - 1 : 2 * doublings - 1 + (whole >> (doublings - 1) & 1));
}

/// By item; as many in each fold as can be.
std::vector<std::uint8_t> deal_folds(std::size_t items, std::uint64_t rng) {
  std::vector<std::uint8_t> folds(items);
  Random random(rng, kFoldStream);
  for (std::size_t item = 0; item < items; ++item) {
    folds[item] = item % kFolds;
    std::swap(folds[item], folds[random.below(item + 1)]);
  }
  return folds;
}

}  // namespace

double ticks_in_class(std::size_t delay_class) {
  return delay_class < 3 ? 1 : std::ldexp(1.0, static_cast<int>(delay_class - 1) / 2);
}

// An arc failed as often as its source adopted without its target, so only the adopters' in-arcs are looked at.
Evidence::Evidence(const Cascades& cascades, const Adjacency& in, Run& run)
    : failures(in.arc_count(), ByFold{}), starts(std::size_t{in.node_count()} + 2, 0) {
  constexpr double kNever = std::numeric_limits<double>::infinity();
  const std::vector<std::uint8_t> folds = deal_folds(cascades.size(), run.options().rng);
  std::vector<double> times(in.node_count(), kNever);
  std::vector<bool> follows_target(in.node_count());
  std::vector<ByFold> adopted(in.node_count());
  BigVector<Suspect> by_item;
  BigVector<NodeId> users;  // Of each adoption that has suspects.
  for (std::uint64_t unchecked = 0; items < cascades.size(); ++items) {
    if (unchecked > kArcsBetweenChecks && (unchecked = 0, run.should_stop())) break;
    const std::uint8_t fold = folds[items];
    for (const auto [time, user] : cascades[items]) times[user] = time;
    for (const auto [time, user] : cascades[items]) {
      ++adopted[user][fold];
      const std::size_t before = by_item.size();
      const auto sources = in.of(user);
      for (std::uint32_t place = 0; place < sources.size(); ++place) {
        const double earlier = times[sources[place]];
        if (earlier == kNever) continue;
        --failures[in.begin(user) + place][fold];
        if (earlier < time) by_item.push_back({place, class_of_delay((time - earlier) / cascades.tick()), fold, false});
        if (earlier > time) follows_target[sources[place]] = true;
      }
      unchecked += 1 + sources.size();
      if (by_item.size() == before) continue;
      by_item.back().is_last = true;
      users.push_back(user);
      starts[user + std::size_t{2}] += by_item.size() - before;
    }
    for (const auto [time, user] : cascades[items]) {
      times[user] = kNever;
      explained_reversed += follows_target[user] ? 1 : 0;
      follows_target[user] = false;
    }
    adoptions += cascades[items].size();
  }
  explained = users.size();
  trials = by_item.size();

  // Counting two places on makes starts[user + 1] the cursor of the user, which ends up as its end.
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  suspects.resize(by_item.size());
  std::vector<bool> is_suspected(in.arc_count());
  const NodeId* user = users.data();
  for (const Suspect suspect : by_item) {
    suspects[starts[*user + std::size_t{1}]++] = suspect;
    is_suspected[in.begin(*user) + suspect.place] = true;
    user += suspect.is_last ? 1 : 0;
  }
  for (ArcId arc = 0; arc < in.arc_count(); ++arc) {
    std::uint64_t failed = 0;
    for (std::size_t fold = 0; fold < kFolds; ++fold)
      failed += failures[arc][fold] += adopted[in.neighbours[arc]][fold];
    trials += failed;
    tried_arcs += failed > 0 || is_suspected[arc] ? 1 : 0;
  }
}

}  // namespace seedwise::learning
