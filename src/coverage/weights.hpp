#pragma once

#include <algorithm>
#include <array>

#include "coverage/shortlist.hpp"

namespace seedwise {

/// Weights and shares are multiples of 1 / kOne, so that their sums do not depend on the order of the samples.
inline constexpr std::int32_t kOne = 1 << 12;
/// Samples with up to this many members are kept apart by size, so that their loops unroll.
inline constexpr std::size_t kSmall = 6;

/// The samples of a shard whose weights can change, cut down to the columns.
struct alignas(64) Weights {
  void add(std::span<const Slot> members, std::int32_t weight) {
    const std::size_t group = members.size() <= kSmall ? members.size() : 0;
    groups[group].push_back(static_cast<std::uint32_t>(weight));
    if (group == 0) groups[group].push_back(static_cast<std::uint32_t>(members.size()));
    for (const Slot member : members) groups[group].push_back(member);
  }

  /// Raises the weight of each sample whose members' shares sum to less than 1, lowers the others, and sums the loads.
  template <std::size_t kSize>
  void step_group(const std::int32_t* shares, float rate) {
    std::int64_t* const sums = loads.data();
    std::int64_t spare = 0;
    for (std::uint32_t *word = groups[kSize].data(), *end = word + groups[kSize].size(); word < end;) {
      std::uint32_t& stored = *word++;
      const std::size_t size = kSize > 0 ? kSize : *word++;
      std::int64_t lack = kOne;
      for (std::size_t i = 0; i < size; ++i) lack -= shares[word[i]];
      const auto change = static_cast<std::int32_t>(static_cast<float>(lack) * (rate / static_cast<float>(size)));
      const std::int32_t weight = std::clamp(static_cast<std::int32_t>(stored) + change, 0, kOne);
      stored = static_cast<std::uint32_t>(weight);
      spare += kOne - weight;
      // Large samples are mostly covered several times over, and weigh nothing.
      if (kSize > 0 || weight > 0) {
        for (std::size_t i = 0; i < size; ++i) sums[word[i]] += weight;
      }
      word += size;
    }
    loads.back() += spare;
    if constexpr (kSize < kSmall) step_group<kSize + 1>(shares, rate);
  }

  void step(const std::int32_t* shares, float rate) {
    std::ranges::fill(loads, 0);
    loads.back() = dropped * kOne;
    step_group<0>(shares, rate);
  }

  /// Calls `visit(members)` for each sample.
  template <class Visit>
  void for_each(Visit visit) const {
    for (std::size_t group = 0; group <= kSmall; ++group) {
      for (const std::uint32_t *word = groups[group].data(), *end = word + groups[group].size(); word < end;) {
        ++word;
        const std::size_t size = group > 0 ? group : *word++;
        visit(std::span<const Slot>(word, size));
        word += size;
      }
    }
  }

  /// By size, each sample's weight and members. Group 0 has the large samples, with a size after the weight.
  std::array<BigVector<std::uint32_t>, kSmall + 1> groups;
  BigVector<std::int64_t> loads;   ///< By column; last, the sum of 1 - weight.
  BigVector<std::uint32_t> taken;  ///< By slot at first, then by column: samples that are not a fixed part of its load.
  std::int64_t dropped = 0;        ///< Samples that keep the weight 0.
};

}  // namespace seedwise
