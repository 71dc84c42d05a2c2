#include "methods/reference/effort.hpp"

#include <cmath>

#include "base/text.hpp"

namespace seedwise {
namespace {

constexpr double kMegabyte = 1 << 20;
constexpr const char* kWayOut = "\nUse a smaller network or -k, or leave out --method.";

}  // namespace

void refuse_if_too_long(const std::string& method, double steps, double limit, const std::string& unit) {
  if (steps <= limit) return;
  throw InputError(method + " would not finish: it would go through more than " +
                   count_text(static_cast<std::uint64_t>(limit), unit) + "." + kWayOut);
}

void refuse_if_too_large(const std::string& method, double bytes, const Run& run) {
  if (bytes < kMegabyte || bytes <= static_cast<double>(run.free_memory())) return;
  throw InputError(method + " would not fit: it needs " + number_text(std::ceil(bytes / kMegabyte)) +
                   " MiB, and the memory limit leaves " +
                   number_text(std::floor(static_cast<double>(run.free_memory()) / kMegabyte)) + " MiB." + kWayOut);
}

}  // namespace seedwise
