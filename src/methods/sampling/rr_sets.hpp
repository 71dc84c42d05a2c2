#pragma once

#include "coverage/set_store.hpp"
#include "methods/sampling/sampler.hpp"
#include "methods/sampling/schedule.hpp"
#include "methods/sampling/validation.hpp"

namespace seedwise::sampling {

/// Where a pool's samples end.
struct PoolCutoff : Cutoff {
  double whole_share = 0;  ///< This share of them goes on past the sentinel.
};

/// The pool of RR sets that choose the seeds and bound the optimum: draws them into a store, and counts those that end
/// early, at a seeded node, a pair of the cutoff, or the sentinel, which is the cutoff's single node.
class RrSets {
 public:
  RrSets(Sampler& sampler, Run& run)
      : sampler_(&sampler),
        run_(&run),
        store_(elements_of(sampler), run),
        recent_size_(sampler.instance().node_count()) {}

  /// Adds samples. False if the run was ended, after which the pool must not be used.
  /// They also score `listener`, if given.
  bool grow(std::uint64_t samples, Validation* listener = nullptr);
  /// Applies to later sweeps. At most one single, and always the same.
  void cut_at(PoolCutoff cutoff) { cutoff_ = std::move(cutoff); }

  /// The samples that the sentinel ended count from now on as those of a pair do: as hits of any seeds.
  void release_sentinel() { met_pair_ += store_.release_sentinel(); }

  /// See SetStore. The sentinel is kept too.
  void forget_below(double score, std::span<const NodeId> wanted) {
    std::vector<NodeId> kept(wanted.begin(), wanted.end());
    kept.insert(kept.end(), cutoff_.singles.begin(), cutoff_.singles.end());
    store_.forget_below(score, kept);
  }

  [[nodiscard]] const SetStore& store() const { return store_; }
  [[nodiscard]] const PoolCutoff& cutoff() const { return cutoff_; }
  [[nodiscard]] const Instance& instance() const { return sampler_->instance(); }
  [[nodiscard]] std::uint64_t samples() const { return samples_; }
  /// What the last growth stored for each of its samples.
  [[nodiscard]] double recent_entries_per_sample() const { return recent_entries_per_sample_; }
  /// The mean size of the last growth's samples, stored or not.
  [[nodiscard]] double recent_size() const { return recent_size_; }
  /// The mean size of a sample with no cutoff.
  [[nodiscard]] double whole_size() const { return whole_work_ / whole_samples_; }
  /// The total size of all samples.
  [[nodiscard]] double work() const { return work_; }
  [[nodiscard]] double cost() const { return kCostOfStoring * (work_ + kCostOfRoot * static_cast<double>(samples_)); }
  /// The spread that one sample stands for.
  [[nodiscard]] double unit() const { return sampler_->mass() / static_cast<double>(samples_); }
  [[nodiscard]] std::uint64_t met_seeded() const { return met_seeded_; }
  [[nodiscard]] std::uint64_t met_pair() const { return met_pair_; }

 private:
  static Elements elements_of(const Sampler& sampler) {
    return {sampler.exact_values(), sampler.instance().costs, sampler.instance().candidate_count,
            sampler.counts_first_arcs()};
  }
  bool sweep(std::uint64_t samples, const Cutoff& cutoff, double guessed_size, Validation* listener);

  Sampler* sampler_;
  Run* run_;
  SetStore store_;
  PoolCutoff cutoff_;
  std::uint64_t samples_ = 0, met_seeded_ = 0, met_pair_ = 0;
  double recent_entries_per_sample_ = 0;
  double recent_size_;
  double whole_samples_ = 0, whole_work_ = 0, work_ = 0;
};

}  // namespace seedwise::sampling
