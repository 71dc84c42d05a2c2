#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "coverage/set_store.hpp"
#include "models/model.hpp"

namespace seedwise::sampling {

/// Draws sweeps of reverse-reachable samples on all threads and ranks.
///
/// A node that draws no in-arc is reached only if it is a seed, so that part of its value needs no sample:
///
///     spread(S) = seeded_value + sum of own_value over S + mass * P(a sample meets S or a seeded node).
///
/// A sweep of N samples cuts the mass into N equal strata and takes one root from each. Its random streams belong to
/// blocks of strata, so the samples do not depend on the number of threads or ranks.
class Sampler {
 public:
  /// Called after each of this rank's batches, on the thread `worker`.
  using Visit = std::function<void(const RrGenerator& generator, unsigned worker)>;

  /// Linear time. Unusable if the run is ended meanwhile.
  Sampler(const Instance& instance, Run& run);

  [[nodiscard]] const Instance& instance() const { return *instance_; }
  [[nodiscard]] double mass() const { return mass_below_.back(); }
  /// Of a candidate.
  [[nodiscard]] double own_value(NodeId node) const { return own_values_[node]; }
  [[nodiscard]] Elements elements() const { return {own_values_, instance_->costs, instance_->candidate_count}; }

  /// From now on, or no longer: a sample whose root's first arc comes from a seed is no hit, since the chance of that
  /// is known. False if it cannot be done. Linear time when first turned on.
  bool count_first_arcs(bool on);
  [[nodiscard]] bool counts_first_arcs() const { return counts_first_arcs_; }
  /// By node, the part of its spread that needs no sample: its own value, and that of its first arcs if they are
  /// counted.
  [[nodiscard]] std::span<const double> exact_values() const {
    return counts_first_arcs_ ? exact_values_ : own_values_;
  }
  /// The value of the other nodes whose first arc comes from one of `seeds`, if those are counted.
  [[nodiscard]] double first_arc_value(std::span<const NodeId> seeds) const;

  /// Traces fresh samples, which end at the cutoff or at a seeded node. Needs a mass above 0. `guessed_size`, the nodes
  /// in a sample, sets the size of the blocks.
  ///
  /// Returns the samples' mean size. Returns nothing if the run was ended: what `visit` saw is then not a fair sample,
  /// and must be thrown away.
  std::optional<double> sweep(std::uint64_t samples, Cutoff cutoff, double guessed_size, const Visit& visit);

  /// Before the first sweep: samplers of one run that are given different numbers here, below 256, draw independently.
  void use_streams(std::uint64_t number) { sweeps_ = waves_ = number << 24; }

  /// A number that no other call gives, for the random streams of a wave of cascades.
  std::uint64_t next_wave() { return ++waves_; }

 private:
  struct alignas(64) Scratch {
    std::unique_ptr<RrGenerator> generator;
    std::uint64_t sweep = 0;  ///< The last that it took part in.
    std::uint64_t traced = 0;
  };

  void trace_block(std::uint64_t first, std::uint64_t last, double stratum, unsigned worker, const Visit& visit);

  const Instance* instance_;
  Run* run_;
  std::unique_ptr<ReverseKernel> kernel_;
  BigVector<double> own_values_;
  BigVector<double> exact_values_;  ///< With first arcs.
  bool counts_first_arcs_ = false;
  BigVector<double> mass_below_;  ///< By node, with one more entry for the total.
  std::vector<Scratch> scratch_;  ///< By worker.
  std::uint64_t sweeps_ = 0, waves_ = 0;
};

}  // namespace seedwise::sampling
