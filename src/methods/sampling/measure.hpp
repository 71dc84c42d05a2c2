#pragma once

#include <cmath>

#include "base/proof.hpp"
#include "methods/sampling/sampler.hpp"

namespace seedwise::sampling {

/// What samples are to measure of a seed set.
enum class Measure {
  spread,    ///< All that it reaches together with the already-seeded nodes.
  addition,  ///< What it adds to those: a sample counts only if it meets a seed and no seeded node.
};

/// What a seed is sure to contribute. Of an addition that is less than its value, which a seeded node may reach too.
inline double sure_value(const Sampler& sampler, Measure measure, NodeId seed) {
  return measure == Measure::spread ? sampler.instance().seed_value(seed) : sampler.own_value(seed);
}

/// An estimate from samples, with its standard error.
struct Estimate {
  double value = 0;
  double error = 0;

  /// Two hits are added to the error's count, since samples that all miss leave doubt too.
  static Estimate from_hits(double sure, double mass, double hits, double samples) {
    return {sure + mass * (hits / samples), mass * std::sqrt(hits + 2) / samples};
  }

  /// Whether it rests on enough samples to be shown as a spread.
  [[nodiscard]] bool is_firm() const { return error <= 0.15 * value; }
};

/// Bounds this close pin a spread down by themselves, however few samples its estimate has.
inline bool is_pinned(double lower, double upper) { return gap_between(lower, upper) <= 0.3; }

}  // namespace seedwise::sampling
