#pragma once

#include <algorithm>
#include <cassert>
#include <utility>

namespace seedwise {

/// Hands out a chance of being wrong, in shares that never sum to more. Each bound takes its share before the samples
/// that it rests on are drawn; by the union bound, all then hold together. The shares: docs/guarantees.md.
class DeltaBudget {
 public:
  explicit DeltaBudget(double delta) : whole_(delta), rest_(delta) {}

  /// This share of the whole. Only before any `take_of_rest`.
  double take(double share) {
    taken_ += share;
    assert(taken_ <= 1 + 1e-9 && !is_open_ended_);
    rest_ = whole_ * std::max(0.0, 1 - taken_);
    return share * whole_;
  }

  /// This share of what is left, for a series of bounds whose length is not known.
  double take_of_rest(double share) {
    assert(share < 1);
    is_open_ended_ = true;
    return share * std::exchange(rest_, rest_ * (1 - share));
  }

 private:
  double whole_, rest_;
  double taken_ = 0;
  bool is_open_ended_ = false;
};

/// The gap between bounds on a spread, counting only what lies above `base`. What rounding could leave of the total is
/// no gap.
inline double gap_above(double base, double lower, double upper) {
  const double open = upper - lower;
  return open > (base > 0 ? 1e-12 * upper : 0) ? open / std::max(upper - base, open) : 0;
}

/// 1 - lower / upper, and 0 where both are 0.
inline double gap_between(double lower, double upper) { return upper > lower ? 1 - lower / upper : 0; }

/// Marks an answer whose bounds rest on samples. Its confidence stays below 1 however small delta is.
template <class Answer>
void mark_sampled(Answer& answer, double delta) {
  answer.certain = false;
  answer.confidence = std::min(1 - delta, 1 - 0x1p-53);
}

/// A gap this small is rounding error: with certain bounds, it counts as optimal.
inline constexpr double kOptimalGap = 1e-9;

}  // namespace seedwise
