#pragma once

#include <cassert>

#include "base/run.hpp"

namespace seedwise {

/// Gives a Solution or a Curve that has its gaps its confidence and its status. No method sets these itself.
template <class Answer>
void give_verdict(Answer& answer, double asked_gap, double delta, const Run& run) {
  assert(answer.gap >= 0 && answer.gap <= 1 && answer.added_gap >= 0 && answer.added_gap <= 1);
  if (!answer.certain) mark_sampled(answer, delta);
  const double gap = std::max(answer.gap, answer.added_gap);
  answer.status = run.stop_reason() == Status::interrupted ? Status::interrupted
                  : answer.certain && gap <= kOptimalGap   ? Status::optimal
                  : gap <= asked_gap                       ? Status::within_gap
                                                           : run.stop_reason().value_or(Status::bound_stalled);
  answer.seconds = run.seconds();
}

}  // namespace seedwise
