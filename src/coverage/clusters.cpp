#include "coverage/clusters.hpp"

#include <algorithm>
#include <bit>
#include <functional>

#include "base/dispatch.hpp"
#include "base/part_sums.hpp"
#include "coverage/greedy.hpp"

namespace seedwise {
namespace {

/// A cluster costs the square of its size.
constexpr std::uint32_t kLargestCluster = 320;
constexpr std::size_t kMostClusters = 64;
/// A node joins a cluster if it shares this part of its score with the cluster's best node.
constexpr double kLeastOverlap = 0.015;
/// And this much of what the closest node shares. The bound would gain nothing within a second clique that joined.
constexpr double kOverlapOfClosest = 0.35;
/// The pairs of a sample with more members in a cluster are counted 64 samples at a time.
constexpr std::size_t kMostCountedSingly = 6;

/// Adds to a square of pairs the bits that their two words share, and clears the words.
SEEDWISE_BY_PROCESSOR void count_shared_bits(std::span<std::uint64_t> words, std::int64_t* pairs) {
  for (std::size_t i = 1; i < words.size(); ++i) {
    const std::uint64_t word = words[i];
    for (std::size_t j = 0; j < i && word != 0; ++j) pairs[i * words.size() + j] += std::popcount(word & words[j]);
  }
  std::ranges::fill(words, 0);
}

}  // namespace

Clusters::Clusters(const Coverage& coverage, std::span<const Slot> column_of, double price,
                   std::span<const Weights> parts, Run& run)
    : places_(parts.front().loads.size() - 1, kNoNode) {
  group(coverage, column_of, price, run);
  std::vector sums(parts.size(), std::vector<std::int64_t>(pairs_));
  run.workers().for_each(parts.size(),
                         [&](std::size_t part, unsigned /*worker*/) { count_overlaps(parts[part], sums[part], run); });
  sum_into_first(sums, run);
  overlaps_ = std::move(sums.front());
}

void Clusters::group(const Coverage& coverage, std::span<const Slot> column_of, double price, Run& run) {
  const std::vector<double>& scores = coverage.shortlist().scores;
  const auto is_free = [&](Slot slot) { return column_of[slot] != kNoNode && places_[column_of[slot]] == kNoNode; };
  std::vector<Offer> leaders;
  for (Slot slot = 0; slot < scores.size(); ++slot) {
    if (is_free(slot) && scores[slot] >= price) leaders.push_back({scores[slot], slot});
  }
  std::sort(leaders.rbegin(), leaders.rend());
  Tally shared;
  shared.make_room(coverage.shortlist().size());
  for (const Offer& offer : leaders) {
    const Slot leader = offer.slot;
    if (clusters_.size() == kMostClusters || run.should_stop()) return;
    if (!is_free(leader)) continue;
    for (const Shard& shard : coverage.shards()) {
      for (const std::uint32_t sample : shard.samples_of(leader)) {
        for (const Slot member : shard.members(sample)) shared.add(member);
      }
    }
    if (rank_count(run) > 1 && !shared.sum_over_ranks(run)) return;
    std::vector<Offer> members{{2, leader}};
    shared.drain([&](Slot slot, std::uint32_t count) {
      if (slot != leader && is_free(slot) && count >= kLeastOverlap * scores[slot])
        members.push_back({count / std::max<double>(scores[slot], count), slot});
    });
    std::sort(members.rbegin(), members.rend());
    if (members.size() > 1) {
      const double least = kOverlapOfClosest * members[1].gain;
      std::erase_if(members, [&](const Offer& member) { return member.gain < least; });
    }
    for (Offer& member : members) member.gain *= scores[member.slot];
    std::sort(members.rbegin(), members.rend());
    members.resize(std::min<std::size_t>(members.size(), kLargestCluster));
    Cluster cluster{.table = pairs_};
    for (const Offer& member : members) {
      places_[column_of[member.slot]] =
          static_cast<std::uint32_t>(clusters_.size() * kLargestCluster + cluster.columns.size());
      cluster.columns.push_back(column_of[member.slot]);
    }
    pairs_ += members.size() * members.size();
    clusters_.push_back(std::move(cluster));
  }
}

void Clusters::count_overlaps(const Weights& part, std::vector<std::int64_t>& sums, Run& run) const {
  struct Scratch {
    std::vector<std::uint32_t> present;  ///< In this sample.
    std::vector<std::uint64_t> words;    ///< By place: a bit for each waiting sample.
    unsigned waiting = 0;
  };
  std::vector<Scratch> all;
  for (const Cluster& cluster : clusters_) all.push_back({.words = std::vector<std::uint64_t>(cluster.columns.size())});
  std::uint32_t seen = 0;
  bool ended = false;
  part.for_each([&](std::span<const Slot> members) {
    if (++seen % 1024 == 0) ended = run.should_stop();
    if (ended) return;
    std::uint64_t touched = 0;
    for (const Slot column : members) {
      const std::uint32_t place = places_[column];
      if (place == kNoNode) continue;
      touched |= std::uint64_t{1} << (place / kLargestCluster);
      all[place / kLargestCluster].present.push_back(place % kLargestCluster);
    }
    for (; touched != 0; touched &= touched - 1) {
      auto& [present, words, waiting] = all[std::countr_zero(touched)];
      std::int64_t* const pairs = &sums[clusters_[std::countr_zero(touched)].table];
      if (present.size() <= kMostCountedSingly) {
        for (const std::uint32_t i : present) {
          for (const std::uint32_t j : present) pairs[i * words.size() + j] += j < i ? 1 : 0;
        }
      } else {
        for (const std::uint32_t i : present) words[i] |= std::uint64_t{1} << waiting;
        if ((waiting = (waiting + 1) % 64) == 0) count_shared_bits(words, pairs);
      }
      present.clear();
    }
  });
  for (std::size_t i = 0; i < all.size(); ++i) count_shared_bits(all[i].words, &sums[clusters_[i].table]);
}

/// Any c nodes cover no more than the one of them with the highest load, and what each other adds to that one.
std::vector<double> Clusters::best_by_count(const Cluster& cluster, std::span<const double> loads, double move,
                                            std::size_t k) const {
  const std::size_t size = cluster.columns.size();
  std::vector<double> best(std::min(size, k) + 1, 0);
  std::vector<double> adds;
  for (std::size_t first = 0; first < size; ++first) {
    double total = loads[cluster.columns[first]];
    adds.clear();
    for (std::size_t other = 0; other < size; ++other) {
      const double load = loads[cluster.columns[other]];
      if (other == first || load > total) continue;
      // Each shared sample weighs at least `move`.
      const std::int64_t shared = overlaps_[cluster.table + std::max(first, other) * size + std::min(first, other)];
      adds.push_back(load - move * static_cast<double>(shared));
    }
    std::ranges::partial_sort(adds, adds.begin() + static_cast<std::ptrdiff_t>(std::min(k, adds.size())),
                              std::greater());
    for (std::size_t count = 1; count < best.size(); ++count) {
      best[count] = std::max(best[count], total);
      if (count <= adds.size()) total += adds[count - 1];
    }
  }
  return best;
}

double Clusters::bound(std::span<const double> loads, double move, std::size_t k, double ceiling) const {
  std::vector<double> alone(k, ceiling);
  for (Slot column = 0; column < loads.size(); ++column) {
    if (places_[column] == kNoNode) alone.push_back(loads[column]);
  }
  std::ranges::partial_sort(alone, alone.begin() + static_cast<std::ptrdiff_t>(k), std::greater());
  std::vector<double> best(k + 1, 0);  // By the number of nodes, among the clusters so far.
  for (std::size_t count = 1; count <= k; ++count) best[count] = best[count - 1] + alone[count - 1];
  for (const Cluster& cluster : clusters_) {
    const std::vector<double> own = best_by_count(cluster, loads, move, k);
    for (std::size_t count = k; count > 0; --count) {
      for (std::size_t taken = 1; taken <= std::min(count, own.size() - 1); ++taken) {
        best[count] = std::max(best[count], best[count - taken] + own[taken]);
      }
    }
  }
  return best[k];
}

}  // namespace seedwise
