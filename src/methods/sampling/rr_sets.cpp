#include "methods/sampling/rr_sets.hpp"

#include <array>
#include <bit>
#include <cassert>

#include "base/part_sums.hpp"

namespace seedwise::sampling {

bool RrSets::grow(std::uint64_t samples, Validation* listener) {
  const auto whole = static_cast<std::uint64_t>(cutoff_.whole_share * static_cast<double>(samples));
  const std::uint64_t old_entries = store_.entries();
  const double old_work = work_;
  if (whole > 0 && !sweep(whole, {.pairs = cutoff_.pairs}, whole_size(), listener)) return false;
  if (!sweep(samples - whole, cutoff_, recent_size_, listener)) return false;
  recent_size_ = (work_ - old_work) / static_cast<double>(samples);
  recent_entries_per_sample_ = static_cast<double>(store_.entries() - old_entries) / static_cast<double>(samples);
  return true;
}

bool RrSets::sweep(std::uint64_t samples, const Cutoff& cutoff, double guessed_size, Validation* listener) {
  struct alignas(64) Cut {
    std::array<std::int64_t, 4> at{};  ///< The sentinel, a seeded node, a pair; and the listener's hits.
  };
  std::vector<Cut> cut(run_->workers().count());
  const NodeId sentinel = cutoff_.singles.empty() ? store_.sentinel() : cutoff_.singles.front();
  assert(store_.sentinel() == kNoNode || store_.sentinel() == sentinel);
  const auto size = sampler_->sweep(samples, cutoff, guessed_size, [&](const RrGenerator& generator, unsigned worker) {
    const std::uint64_t at_sentinel = cutoff.singles.empty() ? 0 : generator.lanes_holding(sentinel);
    cut[worker].at[0] += std::popcount(at_sentinel);
    cut[worker].at[1] += std::popcount(generator.met_single() & ~at_sentinel);
    cut[worker].at[2] += std::popcount(generator.stopped() & ~generator.met_single());
    if (listener != nullptr) cut[worker].at[3] += listener->hits_in(generator);
    store_.add(generator.batch(), generator.stopped(), worker);
    if (store_.elements().stand_for_sets) store_.add_counted(generator.first_sources(), worker);
  });
  if (!size || !sum_into_first(cut, *run_, &Cut::at)) return false;
  if (listener != nullptr) listener->add_sweep(static_cast<double>(samples), static_cast<double>(cut[0].at[3]));
  samples_ += samples;
  met_seeded_ += cut[0].at[1];
  met_pair_ += cut[0].at[2];
  if (!store_.close(unit(), {sentinel, store_.met_sentinel() + cut[0].at[0]})) return false;

  work_ += *size * static_cast<double>(samples);
  if (cutoff.singles.empty() && cutoff.pairs.empty()) {
    whole_work_ += *size * static_cast<double>(samples);
    whole_samples_ += static_cast<double>(samples);
  }
  return true;
}

}  // namespace seedwise::sampling
