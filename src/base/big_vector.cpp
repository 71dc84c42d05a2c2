#include "base/big_vector.hpp"

#include <sys/mman.h>

#include <utility>

#include "base/machine.hpp"

namespace seedwise {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;
constexpr std::size_t kCacheLine = 64;
/// Asking the system for the memory in use costs about as much as touching an array of a tenth of this.
constexpr std::size_t kWorthChecking = std::size_t{1} << 19;

constexpr std::uint64_t kSmallCeiling = std::uint64_t{256} << 20;

thread_local std::uint64_t thread_ceiling = MemoryCeiling::kNone;

std::align_val_t alignment_for(std::size_t bytes) {
  return std::align_val_t{bytes >= kHugePage ? kHugePage : kCacheLine};
}

}  // namespace

MemoryCeiling::MemoryCeiling(std::uint64_t bytes) : outer_(std::exchange(thread_ceiling, bytes)) {}
MemoryCeiling::~MemoryCeiling() { thread_ceiling = outer_; }
std::uint64_t MemoryCeiling::current() { return thread_ceiling; }

void* allocate_big(std::size_t bytes) {
  if (bytes >= kHugePage) bytes = (bytes + kHugePage - 1) / kHugePage * kHugePage;
  if (bytes >= kWorthChecking && thread_ceiling != MemoryCeiling::kNone && resident_memory() + bytes > thread_ceiling) {
    throw std::bad_alloc();
  }
  void* memory = ::operator new(bytes, alignment_for(bytes));
#ifdef MADV_HUGEPAGE
  // Under a small limit, pages of two megabytes would overshoot it.
  if (bytes >= kHugePage && thread_ceiling > kSmallCeiling) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  return memory;
}

void free_big(void* memory, std::size_t bytes) noexcept { ::operator delete(memory, alignment_for(bytes)); }

}  // namespace seedwise
