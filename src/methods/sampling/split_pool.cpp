#include "methods/sampling/split_pool.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>

#include "base/part_sums.hpp"
#include "methods/sampling/concentration.hpp"
#include "methods/sampling/first_guess.hpp"
#include "methods/sampling/schedule.hpp"

namespace seedwise::sampling {
namespace {

/// A trial of whole samples shows whether cutting pays. It has at most so many, or about so many entries.
constexpr double kTrialSamples = 2048;
constexpr double kTrialEntries = 1 << 17;
/// Samples of a smaller mean size are all kept whole.
constexpr double kSizeWorthSplitting = 10;
/// The whole samples take this share of the work of the others, but at least so many of them are large.
constexpr double kLargeWorkShare = 0.5;
constexpr double kLeastLargeSamples = 16;
/// Storage, and room for choosing seeds.
constexpr double kSplitBytesPerEntry = 16;

}  // namespace

SplitPool::SplitPool(Sampler& sampler, std::span<const NodeId> seeds, Run& run)
    : sampler_(&sampler), run_(&run), seeds_(seeds), small_(sampler.elements(), run), large_(sampler.elements(), run) {}

bool SplitPool::grow_to(double samples) {
  if (samples > samples_ && sampler_->mass() > 1e-250) {
    if (whole_size_ == 0 && !plan_cutoff()) return false;
    // A few samples say little of what the next will cost, so a sweep is never far longer than all before it.
    while (samples_ < samples) {
      const double more = std::min(samples - samples_, std::max(16 * samples_, kTrialEntries / whole_size_));
      const double bytes = (1 + kLargeWorkShare) * kSplitBytesPerEntry * more * size_;
      if (bytes > (1 << 20) && !run_->claim_memory(to_count(bytes))) return false;
      if (!add_small(to_count(more))) return false;
    }
    const bool cuts = !cutoff_.singles.empty() || !cutoff_.pairs.empty();
    if (cuts && cut_ > 0) {
      const double wanted = std::max(kLargeWorkShare * work_ / whole_size_, kLeastLargeSamples * samples_ / cut_);
      const double more = std::min(wanted, samples_) - whole_samples_;
      if (more > 0 && !add_large(to_count(more))) return false;
    }
    if (!cuts) large_samples_ = large_seeded_ = cut_;
  }
  return small_.close(unit(), {}) && large_.close(std::numeric_limits<double>::infinity(), {});
}

/// The hub is the node at which ending the trial's samples would have saved the most.
bool SplitPool::plan_cutoff() {
  const NodeId nodes = sampler_->instance().node_count();
  std::vector saved(run_->workers().count(), std::vector<std::int64_t>(nodes));
  const auto count_savings = [&](const RrGenerator& generator, unsigned worker) {
    const Batch batch = generator.batch();
    std::array<std::int64_t, kLanes> later{};
    for (std::size_t i = batch.size; i-- > 0;) {
      saved[worker][batch.nodes[i]] += later[static_cast<std::size_t>(batch.lanes[i])]++;
    }
  };
  double samples = 0;
  double entries = 0;
  while (samples < kTrialSamples && (entries < kTrialEntries || samples < 32)) {
    const double more = std::max(samples, 8.0);
    const auto size = sampler_->sweep(to_count(more), {}, samples > 0 ? entries / samples : nodes, count_savings);
    if (!size) return false;
    samples += more;
    entries += more * *size;
  }
  if (!sum_into_first(saved, *run_)) return false;
  size_ = whole_size_ = entries / samples;
  if (whole_size_ < kSizeWorthSplitting) return true;
  cutoff_.pairs.assign(seeds_.begin(), seeds_.end());
  cutoff_.singles = {static_cast<NodeId>(std::ranges::max_element(saved.front()) - saved.front().begin())};
  if (whole_size_ < kHugeSample && seeds_.size() > 2) cutoff_.singles.clear();
  return true;
}

bool SplitPool::add_small(std::uint64_t samples) {
  struct alignas(64) Cut {
    std::array<std::int64_t, 1> count{};
  };
  std::vector<Cut> cut(run_->workers().count());
  const auto size = sampler_->sweep(samples, cutoff_, size_, [&](const RrGenerator& generator, unsigned worker) {
    cut[worker].count[0] += std::popcount(generator.stopped());
    small_.add(generator.batch(), generator.stopped(), worker);
  });
  if (!size || !sum_into_first(cut, *run_, &Cut::count)) return false;
  samples_ += static_cast<double>(samples);
  cut_ += static_cast<double>(cut[0].count[0]);
  work_ += *size * static_cast<double>(samples);
  size_ = *size;
  return true;
}

std::uint64_t SplitPool::would_be_cut(const RrGenerator& generator) const {
  std::uint64_t cut = generator.stopped();
  for (const NodeId node : cutoff_.singles) cut |= generator.lanes_holding(node);
  std::uint64_t once = 0;
  for (const NodeId node : cutoff_.pairs) {
    cut |= once & generator.lanes_holding(node);
    once |= generator.lanes_holding(node);
  }
  return cut;
}

bool SplitPool::add_large(std::uint64_t samples) {
  const double bytes = kSplitBytesPerEntry * static_cast<double>(samples) * whole_size_;
  if (bytes > (1 << 20) && !run_->claim_memory(to_count(bytes))) return false;
  struct alignas(64) Met {
    std::array<std::int64_t, 2> counts{};  ///< Those that would be cut, and of them those that met a seeded node.
  };
  std::vector<Met> met(run_->workers().count());
  const auto size = sampler_->sweep(samples, {}, whole_size_, [&](const RrGenerator& generator, unsigned worker) {
    const std::uint64_t cut = would_be_cut(generator);
    met[worker].counts[0] += std::popcount(cut);
    met[worker].counts[1] += std::popcount(generator.stopped());
    large_.add(generator.batch(), ~cut | generator.stopped(), worker);
  });
  if (!size || !sum_into_first(met, *run_, &Met::counts)) return false;
  whole_samples_ += static_cast<double>(samples);
  large_samples_ += static_cast<double>(met[0].counts[0]);
  large_seeded_ += static_cast<double>(met[0].counts[1]);
  return true;
}

double SplitPool::base() const {
  return large_samples_ > 0 ? certain_spread(sampler_->instance(), {}) + large_unit() * large_seeded_ : most_base();
}

double SplitPool::most_base() const {
  return certain_spread(sampler_->instance(), {}) + (samples_ > 0 ? unit() * cut_ : sampler_->mass());
}

double SplitPool::upper_bound_at(double estimate, std::size_t k, double delta, double width) const {
  if (samples_ == 0) return estimate;
  const double seeded = certain_spread(sampler_->instance(), {});
  const double total = std::max(estimate - seeded, 0.0) / unit();
  const double most_own = static_cast<double>(k) * std::ranges::max(small_.elements().own_values) / unit();
  return seeded + unit() * most_expected_hits(total, std::clamp(most_own, 0.0, total), samples_, delta, width);
}

}  // namespace seedwise::sampling
