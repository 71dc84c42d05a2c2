#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <thread>

#include "base/proof.hpp"
#include "base/workers.hpp"
#include "seedwise/run.hpp"

namespace seedwise {

/// Thrown by work that has no partial result to give, once it has outlasted the end of its run. `Run::attempt` catches
/// it.
struct Overrun {};

/// One library call in progress: its threads, its clock, its limits and its line to the caller.
class Run {
 public:
  /// Throws InputError if an option is out of range.
  explicit Run(RunOptions options);

  [[nodiscard]] const RunOptions& options() const { return options_; }
  [[nodiscard]] Workers& workers() { return workers_; }
  [[nodiscard]] double seconds() const;

  /// Whether a limit or the caller has ended the run; once true, it stays true. Any thread may ask, at the cost of
  /// reading the clock. The thread that made the run must ask at least every few tens of milliseconds, since only it
  /// talks to the caller.
  bool should_stop();
  /// Ends the run, unless it is ended already.
  void stop(Status reason);
  /// Why the run was ended, if it was.
  [[nodiscard]] std::optional<Status> stop_reason() const;

  /// The seconds since the time limit or an interruption; 0 before. Only from the thread that made the run.
  double overdue();
  /// Throws Overrun if the run is so long overdue that only a guess is still in time.
  void insist();

  /// Calls `work`. False if that overran, or needed memory beyond the limit; the run is then ended, and the caller
  /// answers with what it had before. Among ranks, where all must take the same steps, nothing is given up.
  bool attempt(const std::function<void()>& work);

  /// Bytes left under the memory limit. Asks the system, so call it for each batch, not for each item.
  [[nodiscard]] std::uint64_t free_memory() const;
  /// Whether `bytes` more fit under the memory limit. If not, ends the run.
  bool claim_memory(std::uint64_t bytes);

  /// For a question that takes several answers: gives the next its own share of delta and its own random numbers.
  void resample(double delta, std::uint64_t rng) {
    options_.delta = delta;
    options_.rng = rng;
  }

  /// Sets the bounds that the caller sees next. Only from the thread that made the run.
  void report(double lower_bound, double upper_bound);

 private:
  void poll(double now);

  static constexpr Status kRunning = Status::optimal;

  RunOptions options_;
  std::uint64_t memory_limit_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::thread::id owner_ = std::this_thread::get_id();
  std::atomic<Status> state_{kRunning};
  double next_poll_ = 0;
  double next_memory_check_ = 0;
  std::optional<double> interrupted_at_;
  Progress progress_;
  Workers workers_;
};

/// Lets a long loop call `insist` every so often.
class Pace {
 public:
  /// With no run, it does nothing.
  explicit Pace(Run* run) : run_(run) {}

  void add(std::size_t work) {
    if ((work_ += work) < next_check_) return;
    next_check_ = work_ + kStride;
    if (run_ != nullptr) run_->insist();
  }
  [[nodiscard]] std::uint64_t work() const { return work_; }

 private:
  static constexpr std::uint64_t kStride = 1 << 16;

  Run* run_;
  std::uint64_t work_ = 0;
  std::uint64_t next_check_ = kStride;
};

}  // namespace seedwise
