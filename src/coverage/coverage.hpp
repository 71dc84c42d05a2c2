#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "coverage/tally.hpp"

namespace seedwise {

/// One piece of a store, cut down to the shortlisted nodes, with the samples that each is in.
///
/// A sample with a single shortlisted node adds to that one's gain whatever else is chosen, so it is left out.
struct alignas(64) Shard {
  /// A sample is a run of words: the number of seeds in it, the number of its members, and those.
  static constexpr std::uint32_t kHeader = 2;

  [[nodiscard]] std::uint32_t seeds_in(std::uint32_t sample) const { return words[sample]; }
  [[nodiscard]] std::span<const Slot> members(std::uint32_t sample) const {
    return {words.data() + sample + kHeader, words[sample + 1]};
  }
  [[nodiscard]] std::span<const std::uint32_t> samples_of(Slot slot) const {
    return {index.data() + starts[slot], starts[slot + 1] - starts[slot]};
  }

  /// Calls `visit(sample)` for each sample that holds `slot`.
  template <class Visit>
  void for_each_sample_of(Slot slot, Visit&& visit) const {
    constexpr std::size_t kAhead = 12;
    const auto list = samples_of(slot);
    for (std::size_t i = 0; i < list.size(); ++i) {
      if (i + kAhead < list.size()) __builtin_prefetch(words.data() + list[i + kAhead]);
      visit(list[i]);
    }
  }

  BigVector<std::uint32_t> words;
  BigVector<std::uint32_t> samples;  ///< Where each begins in `words`.
  BigVector<std::uint32_t> starts;   ///< By slot, into `index`.
  BigVector<std::uint32_t> index;
  BigVector<std::uint32_t> covered;  ///< By slot. Summed over the shards: its samples that hold a seed.
  Tally changes;                     ///< Among ranks, changes to `covered` wait here until the other ranks' are known.
};

/// Maximum coverage over a store's samples: a changing set of seeds, and what each shortlisted node would add to it.
class Coverage {
 public:
  /// Linear in the size of the store. Unusable if the run is ended meanwhile.
  Coverage(const SetStore& sets, Shortlist shortlist, Run& run);

  [[nodiscard]] const Shortlist& shortlist() const { return shortlist_; }
  [[nodiscard]] std::span<const Shard> shards() const { return shards_; }
  [[nodiscard]] bool is_seed(Slot slot) const { return is_seed_[slot]; }
  /// The seeds' score: their own scores, and the samples that they cover.
  [[nodiscard]] double score() const { return score_; }
  /// The sum of their exact scores.
  [[nodiscard]] double exact_score() const { return exact_score_; }

  /// What a shortlisted node that is not a seed would add. For a seed, its own score and the samples that hold no other
  /// shortlisted node.
  [[nodiscard]] double gain(Slot slot) const {
    std::uint32_t covered = 0;
    for (const Shard& shard : shards_) covered += shard.covered[slot];
    return shortlist_.scores[slot] + (slot == sentinel_ ? met_sentinel_ : 0) - covered;
  }

  /// Each costs the size of the samples that change between covered and not. Among ranks, each takes one exchange,
  /// and leaves the gains as they were if the run is ended.
  void add(Slot slot);
  void remove(Slot slot);
  void clear();

 private:
  template <class Change>
  void for_each_shard(Slot slot, Change change);
  template <int kStep>
  void count_seed(Slot slot);

  Shortlist shortlist_;
  Run* run_;
  std::vector<Shard> shards_;
  std::vector<bool> is_seed_;
  Slot sentinel_;
  double met_sentinel_;
  double score_ = 0, exact_score_ = 0;
};

}  // namespace seedwise
