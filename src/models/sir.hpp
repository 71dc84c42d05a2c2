#pragma once

// SIR: each node draws one infectious period, and then its out-arcs given that. Proofs: docs/probabilities.md.
//
//   sir.cpp           the options, and forward cascades
//   sir_reverse.cpp   RR sets, as those of IC with some arcs rejected
//   sir_deadline.cpp  RR sets under a deadline

#include <algorithm>
#include <cmath>

#include "models/model.hpp"

namespace seedwise {

/// An instance with its arcs, each with its chance of ever passing the infection on, and its `infection`.
/// Throws InputError if the options do not describe an epidemic.
Instance epidemic_on(const Network& network, const ProblemOptions& options, std::vector<Note>& notes);

/// Turns a coin in [0, 1) into an infectious period: exponential, or a geometric number of rounds from 1.
class PeriodLaw {
 public:
  explicit PeriodLaw(const Infection& infection)
      : continuous_(infection.continuous),
        mean_(1 / (infection.continuous ? infection.recovery : -std::log1p(-infection.recovery))) {}

  double operator()(double coin) const {
    const double time = -std::log(1 - coin) * mean_;
    // Above 0, since an exposure may be infinite.
    return continuous_ ? std::max(time, 1e-300) : 1 + std::floor(time);
  }

 private:
  bool continuous_;
  double mean_;
};

/// Whether an arc with this coin is live after a `dose` of exposure times period. Most coins need no exponential.
inline bool infects(double coin, double dose) {
  return coin < dose && (coin < dose * (1 - dose / 2) || coin < -std::expm1(-dose));
}

/// The round of its source's period in which an arc with this coin first succeeds, if the period is that long.
inline double round_of_success(double coin, double exposure) {
  return std::max(1.0, std::ceil(-std::log1p(-coin) / exposure));
}

std::unique_ptr<ReverseKernel> make_sir_reverse(const Instance& instance, Run& run);
std::unique_ptr<ReverseKernel> make_sir_reverse_by_round(const Instance& instance);

}  // namespace seedwise
