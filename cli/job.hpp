#pragma once

#include <chrono>

#include "arguments.hpp"
#include "console.hpp"
#include "seedwise/learn.hpp"

namespace seedwise::cli {

/// What the commands that read a network share: the problem, the clock and the console.
class Job {
 public:
  /// Checks the files to be written, so that a long run is not wasted, then reads the problem.
  explicit Job(const Arguments& arguments);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const Network& network() const { return problem_.network(); }
  /// Only with --log.
  [[nodiscard]] const Learned& learned() const { return learned_; }
  [[nodiscard]] double read_seconds() const { return read_seconds_; }
  [[nodiscard]] Console& console() { return console_; }
  [[nodiscard]] const std::vector<Note>& notes() const { return console_.notes(); }

  /// What was asked of `solve`, `curve` or `compare`, for the run that starts now.
  SolveOptions start_question();
  /// Options for the main computation, with a progress bar, Ctrl-C and what is left of the time limit.
  RunOptions start_run();
  /// After that run: parts from the other ranks, if any. False if the rest is for another to do.
  bool finish_question(std::span<const Note> notes);
  /// Options for a computation that the outputs need afterwards. It gets a moment even if the time is up.
  RunOptions start_follow_up();

 private:
  Problem read_problem();
  [[nodiscard]] double seconds() const;

  const Arguments& arguments_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  Console console_;
  Learned learned_;
  Problem problem_;
  double read_seconds_;
};

}  // namespace seedwise::cli
