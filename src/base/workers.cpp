#include "base/workers.hpp"

#include <chrono>
#include <system_error>
#include <utility>

#include "base/big_vector.hpp"
#include "base/machine.hpp"

namespace seedwise {
namespace {

/// Under a limit on address space, a thread's stack must not take what the work needs.
constexpr std::uint64_t kAddressesForAThread = std::uint64_t{48} << 20;

/// Waits until `value` differs from `old`. Rounds often follow each other faster than a sleeping thread wakes, so it
/// stays awake for a moment first.
void await_change(const std::atomic<std::uint32_t>& value, std::uint32_t old) {
  const auto sleep_at = std::chrono::steady_clock::now() + std::chrono::microseconds(200);
  while (value.load() == old && std::chrono::steady_clock::now() < sleep_at) std::this_thread::yield();
  value.wait(old);
}

}  // namespace

Workers::Workers(unsigned count) : count_(count > 0 ? count : usable_cores()) {}

Workers::~Workers() {
  task_ = nullptr;
  ++round_;
  round_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void Workers::for_each(std::size_t blocks, const std::function<void(std::size_t, unsigned)>& task) {
  if (count_ == 1 || blocks <= 1) {
    for (std::size_t block = 0; block < blocks; ++block) task(block, 0);
    return;
  }
  if (round_ == 0) start_threads();
  task_ = &task;
  blocks_ = blocks;
  next_block_ = 0;
  memory_ceiling_ = MemoryCeiling::current();
  busy_ = static_cast<std::uint32_t>(threads_.size());
  ++round_;
  round_.notify_all();
  take_blocks(0);
  for (std::uint32_t busy = busy_; busy > 0; busy = busy_) await_change(busy_, busy);
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

/// Where the system refuses more threads, those that it gave do the work.
void Workers::start_threads() {
  try {
    for (auto worker = static_cast<unsigned>(threads_.size()) + 1; worker < count_; ++worker) {
      if (free_address_space() < kAddressesForAThread) return;
      threads_.emplace_back([this, worker] { serve(worker); });
    }
  } catch (const std::system_error&) {
    return;
  }
}

void Workers::serve(unsigned worker) {
  for (std::uint32_t round = 0;; ++round) {
    await_change(round_, round);
    if (task_ == nullptr) return;
    const MemoryCeiling ceiling(memory_ceiling_);
    take_blocks(worker);
    if (--busy_ == 0) busy_.notify_one();
  }
}

void Workers::take_blocks(unsigned worker) {
  try {
    for (std::size_t block = next_block_++; block < blocks_; block = next_block_++) (*task_)(block, worker);
  } catch (...) {
    const std::scoped_lock lock(failure_mutex_);
    if (!failure_) failure_ = std::current_exception();
    next_block_ = blocks_;
  }
}

}  // namespace seedwise
