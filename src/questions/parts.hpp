#pragma once

#include <algorithm>

#include "base/run.hpp"

namespace seedwise {

/// For a question whose ranks share no work: each answers all of it.
inline RunOptions alone(RunOptions options) {
  options.ranks = nullptr;
  return options;
}

/// The options for one part of a question, which gets `time_share` of the time left and reports through `run`.
inline RunOptions part_of(Run& run, double delta, double time_share) {
  RunOptions part = run.options();
  part.delta = delta;
  if (part.time_limit) part.time_limit = std::max(*part.time_limit - run.seconds(), 0.0) * time_share;
  if (run.stop_reason() == Status::interrupted) part.time_limit = 0;
  if (!part.on_progress) return part;
  part.on_progress = [&run](const Progress& progress) {
    run.report(progress.lower_bound, progress.upper_bound);
    return !run.should_stop() || run.stop_reason() != Status::interrupted;
  };
  return part;
}

}  // namespace seedwise
