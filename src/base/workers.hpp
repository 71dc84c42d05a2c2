#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace seedwise {

/// A team of threads, of which the caller is number 0. The others start on first use and end with the team, so none
/// outlives a library call and a forked process inherits none.
class Workers {
 public:
  /// 0 means every usable core.
  explicit Workers(unsigned count);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  [[nodiscard]] unsigned count() const { return count_; }

  /// Calls `task(block, worker)` once for each block below `blocks`, handing blocks out in rising order, and returns
  /// when all are done. If a task throws, the remaining blocks are dropped and the exception is rethrown here.
  /// Not reentrant.
  void for_each(std::size_t blocks, const std::function<void(std::size_t block, unsigned worker)>& task);

 private:
  void start_threads();
  void serve(unsigned worker);
  void take_blocks(unsigned worker);

  unsigned count_;
  const std::function<void(std::size_t, unsigned)>* task_ = nullptr;  // Null tells the threads to end.
  std::size_t blocks_ = 0;
  std::uint64_t memory_ceiling_ = 0;  // The caller's, which holds for all.
  std::atomic<std::size_t> next_block_{0};
  std::atomic<std::uint32_t> round_{0};
  std::atomic<std::uint32_t> busy_{0};
  std::mutex failure_mutex_;
  std::exception_ptr failure_;
  std::vector<std::thread> threads_;
};

}  // namespace seedwise
