#include "base/run.hpp"

#include <algorithm>
#include <new>
#include <utility>

#include "base/big_vector.hpp"
#include "base/machine.hpp"
#include "base/ranks.hpp"
#include "base/text.hpp"

namespace seedwise {
namespace {

constexpr double kPollSeconds = 0.05;
/// A process can touch some megabytes in this time, which matters under a limit of the caller's.
constexpr double kMemoryCheckSeconds = 0.004;
/// An answer is due within a second of the end. This much of it may go to finishing the answer in hand.
constexpr double kGraceSeconds = 0.55;
/// The limit ends a run in good order. Work that has no such end may pass it by this share before it is given up.
constexpr double kMemoryGrace = 0.04;
constexpr unsigned kMaxThreads = 1024;

RunOptions checked(RunOptions options) {
  if (!(options.delta > 0 && options.delta < 1)) {
    throw InputError("--delta is " + number_text(options.delta) + ", but must be above 0 and below 1.");
  }
  if (options.time_limit && !(*options.time_limit >= 0)) {
    throw InputError("--time-limit is " + number_text(*options.time_limit) + ", but must be 0 or more seconds.");
  }
  if (options.threads > kMaxThreads) {
    throw InputError("--threads is " + std::to_string(options.threads) + ", but the most is " +
                     std::to_string(kMaxThreads) + ".\nLeave it out to use every core.");
  }
  return options;
}

}  // namespace

Run::Run(RunOptions options)
    : options_(checked(std::move(options))),
      memory_limit_(options_.memory_limit.value_or(default_memory_limit())),
      workers_(options_.threads) {
  // With no callback and no limit of the caller's, a short run need not ask the system anything.
  if (!options_.on_progress && !options_.memory_limit) next_memory_check_ = next_poll_ = kPollSeconds;
}

double Run::seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

bool Run::should_stop() {
  const double now = seconds();
  if (options_.time_limit && now >= *options_.time_limit) stop(Status::time_limit);
  if (std::this_thread::get_id() == owner_ && now >= std::min(next_poll_, next_memory_check_)) poll(now);
  return state_ != kRunning;
}

void Run::poll(double now) {
  if (now >= next_poll_) {
    next_poll_ = now + kPollSeconds;
    progress_.seconds = now;
    if (options_.on_progress && !options_.on_progress(progress_)) {
      if (!interrupted_at_) interrupted_at_ = now;
      stop(Status::interrupted);
    }
  }
  next_memory_check_ = now + (options_.memory_limit ? kMemoryCheckSeconds : kPollSeconds);
  if (free_memory() == 0) stop(Status::memory_limit);
}

double Run::overdue() {
  if (!should_stop()) return 0;
  const double now = seconds();
  return now - std::min({now, options_.time_limit.value_or(now), interrupted_at_.value_or(now)});
}

void Run::insist() {
  if (overdue() > kGraceSeconds && rank_count(*this) == 1) throw Overrun{};
}

bool Run::attempt(const std::function<void()>& work) {
  if (rank_count(*this) > 1) {
    work();
    return true;
  }
  try {
    const double most = std::min((1 + kMemoryGrace) * static_cast<double>(memory_limit_), 0x1p63);
    const MemoryCeiling ceiling(static_cast<std::uint64_t>(most));
    work();
    return true;
  } catch (const std::bad_alloc&) {
    stop(Status::memory_limit);
  } catch (const Overrun&) {
    should_stop();
  }
  return false;
}

std::optional<Status> Run::stop_reason() const {
  const Status state = state_;
  return state == kRunning ? std::nullopt : std::optional(state);
}

std::uint64_t Run::free_memory() const {
  const std::uint64_t used = resident_memory();
  return std::min(memory_limit_ - std::min(used, memory_limit_), free_address_space());
}

bool Run::claim_memory(std::uint64_t bytes) {
  if (bytes <= free_memory()) return true;
  stop(Status::memory_limit);
  return false;
}

void Run::report(double lower_bound, double upper_bound) {
  progress_.lower_bound = lower_bound;
  progress_.upper_bound = upper_bound;
}

void Run::stop(Status reason) {
  Status running = kRunning;
  state_.compare_exchange_strong(running, reason);
  if (options_.ranks != nullptr) options_.ranks->note_stop(state_);
}

}  // namespace seedwise
