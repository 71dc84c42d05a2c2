#pragma once

#include <cstdint>

namespace seedwise {

struct Interval {
  double low = 0;
  double high = 0;
};

/// The count, mean and scatter of some observations, kept so that no large numbers cancel.
struct Moments {
  std::uint64_t count = 0;
  double mean = 0;
  double scatter = 0;  ///< The sum of squared distances from the mean.

  void add(double observation) {
    const double distance = observation - mean;
    mean += distance / static_cast<double>(++count);
    scatter += distance * (observation - mean);
  }
  void merge(const Moments& other);
};

/// A lower bound on the expectation of independent observations of one variable that is never negative, which holds
/// as the next does.
double least_expectation(const Moments& seen, double delta);

/// The odds at which `least_expectation_at` is tightest, for observations like these and a bound that is to lie the
/// share `width` below their mean.
double odds_for(const Moments& like, double width);

/// A tighter bound, given odds that were fixed before the first observation.
double least_expectation_at(const Moments& seen, double delta, double odds);

/// Bounds on the expectation of independent observations of one variable in [0, 1].
///
/// With probability 1 - delta they hold after every observation at once, so the caller may stop whenever it likes.
/// Nothing is assumed about the distribution. The argument: docs/simulation.md.
Interval confidence_sequence(const Moments& seen, double delta);

}  // namespace seedwise
