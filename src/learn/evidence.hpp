#pragma once

#include <array>

#include "learn/cascades.hpp"

namespace seedwise::learning {

/// Whole cascades are dealt to this many folds.
inline constexpr std::size_t kFolds = 5;
/// Delays fall into classes: one for each of 1, 2 and 3 ticks, and then two for each doubling.
inline constexpr std::size_t kDelayClasses = 96;

/// The whole numbers of ticks in a class.
double ticks_in_class(std::size_t delay_class);

/// An in-neighbour who adopted before a user did.
struct Suspect {
  std::uint32_t place;  ///< Of its arc, among the user's in-arcs.
  std::uint8_t delay_class;
  std::uint8_t fold;
  bool is_last;  ///< Of the suspects of one adoption, which are adjacent.
};

/// What a log says about each arc. An arc is tried by each adoption of its source that its target had not made yet:
/// it failed if the target never did, and is a suspect otherwise.
struct Evidence {
  using ByFold = std::array<std::uint32_t, kFolds>;

  /// Linear in the in-arcs of all adoptions. If the run is ended, it has only the first of the cascades.
  Evidence(const Cascades& cascades, const Adjacency& in, Run& run);

  [[nodiscard]] std::span<const Suspect> suspects_of(NodeId user) const {
    return {suspects.data() + starts[user], starts[user + 1] - starts[user]};
  }

  BigVector<ByFold> failures;  ///< By arc.
  BigVector<Suspect> suspects;
  std::vector<std::size_t> starts;  ///< By node, into `suspects`.
  std::uint64_t items = 0, adoptions = 0;
  std::uint64_t explained = 0;           ///< The adoptions that have a suspect.
  std::uint64_t explained_reversed = 0;  ///< Those that would, were every arc turned round.
  std::uint64_t trials = 0, tried_arcs = 0;
};

}  // namespace seedwise::learning
