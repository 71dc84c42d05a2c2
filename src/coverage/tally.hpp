#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "coverage/shortlist.hpp"

namespace seedwise {

/// A count for each slot, where the work is in proportion to the slots that are counted.
class alignas(64) Tally {
 public:
  /// Does nothing if it has been called before.
  void make_room(Slot slots) {
    if (!touched_.empty()) return;
    counts_.assign(slots, 0);
    touched_.resize(std::size_t{slots} + 1);
  }

  /// `count` must be above 0.
  void add(Slot slot, std::uint32_t count = 1) {
    touched_[size_] = slot;
    size_ += counts_[slot] == 0 ? 1 : 0;
    counts_[slot] += count;
  }
  [[nodiscard]] std::uint32_t operator[](Slot slot) const { return counts_[slot]; }

  /// Calls `visit(slot, count)` for each count above 0, in no fixed order, and sets it to 0.
  template <class Visit>
  void drain(Visit&& visit) {
    for (const Slot slot : std::span(touched_.data(), size_)) visit(slot, std::exchange(counts_[slot], 0));
    size_ = 0;
  }

  /// Adds the other ranks' counts, which travel as a list or as a whole array, whichever is shorter. False if the run
  /// was ended instead. Needs ranks.
  bool sum_over_ranks(Run& run);

 private:
  BigVector<std::uint32_t> counts_;
  BigVector<Slot> touched_;
  std::size_t size_ = 0;
};

}  // namespace seedwise
