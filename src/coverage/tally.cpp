#include "coverage/tally.hpp"

#include <numeric>
#include <vector>

#include "base/ranks.hpp"

namespace seedwise {

bool Tally::sum_over_ranks(Run& run) {
  Ranks& ranks = *run.options().ranks;
  const auto sizes = ranks.roll_call(counts_.size(), size_, run);
  if (!sizes) return false;
  if (2 * std::accumulate(sizes->begin(), sizes->end(), std::uint64_t{0}) < counts_.size()) {
    std::vector<std::uint64_t> own;
    drain([&](Slot slot, std::uint32_t count) { own.push_back(std::uint64_t{slot} << 32 | count); });
    for (const std::uint64_t word : ranks.gather(own, *sizes)) {
      add(static_cast<Slot>(word >> 32), static_cast<std::uint32_t>(word));
    }
    return true;
  }
  ranks.sum(std::span(counts_.data(), counts_.size()));
  size_ = 0;
  for (Slot slot = 0; slot < counts_.size(); ++slot) {
    touched_[size_] = slot;
    size_ += counts_[slot] > 0 ? 1 : 0;
  }
  return true;
}

}  // namespace seedwise
