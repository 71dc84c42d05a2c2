#pragma once

#include <optional>
#include <span>

#include "methods/sampling/sampler.hpp"

namespace seedwise::sampling {

/// A pool that estimates the spread of any seeds, and not only of those that are best for it.
///
/// Large samples are cut short and counted, as in RrSets. But seeds that were chosen for another model may miss them,
/// so a second store has a few of them whole, which stand for all.
class SplitPool {
 public:
  /// Samples are cut short at two of `seeds`, which are good for this sampler, or at a hub.
  SplitPool(Sampler& sampler, std::span<const NodeId> seeds, Run& run);

  /// Adds samples until there are about this many, or fewer near the memory limit. False if the run was ended, after
  /// which the pool must not be used.
  bool grow_to(double samples);

  /// The samples that were not cut short, with the nodes' own values. Each stands for the spread `unit`.
  [[nodiscard]] const SetStore& small() const { return small_; }
  [[nodiscard]] double unit() const { return samples_ > 0 ? sampler_->mass() / samples_ : 1; }
  /// Whole samples of the kind that is cut short, without those that meet a seeded node.
  [[nodiscard]] const SetStore& large() const { return large_; }
  [[nodiscard]] double large_unit() const { return large_samples_ > 0 ? unit() * cut_ / large_samples_ : 0; }
  /// The estimate of the spread of no seeds.
  [[nodiscard]] double base() const;
  /// The spread that no seeds pass, beyond their score in `small`, if the samples are typical.
  [[nodiscard]] double most_base() const;

  /// An upper bound on the spread of at most k seeds, fixed beforehand, whose `most_base` and score come to at most
  /// `estimate`. Holds with probability 1 - delta at all sizes of the pool at once. `width` is a guess of its relative
  /// distance, fixed beforehand too.
  [[nodiscard]] double upper_bound_at(double estimate, std::size_t k, double delta, double width) const;

  /// For `Scoring`.
  [[nodiscard]] double cost() const { return work_ + samples_ + 1; }
  [[nodiscard]] double sample_size() const { return size_; }

 private:
  bool plan_cutoff();
  bool add_small(std::uint64_t samples);
  bool add_large(std::uint64_t samples);
  [[nodiscard]] std::uint64_t would_be_cut(const RrGenerator& generator) const;

  Sampler* sampler_;
  Run* run_;
  std::span<const NodeId> seeds_;
  SetStore small_, large_;
  Cutoff cutoff_;
  double samples_ = 0, cut_ = 0, work_ = 0, size_ = 1;
  double whole_samples_ = 0, whole_size_ = 0;
  double large_samples_ = 0, large_seeded_ = 0;
};

}  // namespace seedwise::sampling
