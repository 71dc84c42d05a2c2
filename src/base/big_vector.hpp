#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <utility>
#include <vector>

namespace seedwise {

/// While it lives, a large array that would take the process's resident memory past `bytes` is refused on this thread,
/// with std::bad_alloc.
class MemoryCeiling {
 public:
  explicit MemoryCeiling(std::uint64_t bytes);
  MemoryCeiling(const MemoryCeiling&) = delete;
  MemoryCeiling& operator=(const MemoryCeiling&) = delete;
  ~MemoryCeiling();

  static constexpr std::uint64_t kNone = ~std::uint64_t{0};
  /// This thread's.
  static std::uint64_t current();

 private:
  std::uint64_t outer_;
};

void* allocate_big(std::size_t bytes);
void free_big(void* memory, std::size_t bytes) noexcept;

/// Backs large arrays with huge pages, which spares page faults and TLB misses, and leaves new elements uninitialised.
template <class T>
struct BigAllocator {
  using value_type = T;

  BigAllocator() = default;
  template <class U>
  explicit BigAllocator(const BigAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_big(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t count) noexcept { free_big(memory, count * sizeof(T)); }

  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
  template <class U, class... Args>
  void construct(U* place, Args&&... args) {
    ::new (static_cast<void*>(place)) U(std::forward<Args>(args)...);
  }

  bool operator==(const BigAllocator&) const = default;
};

/// A vector for arrays by node, edge or sample. `BigVector<int>(n)` is NOT zeroed; `BigVector<int>(n, 0)` is.
template <class T>
using BigVector = std::vector<T, BigAllocator<T>>;

}  // namespace seedwise
