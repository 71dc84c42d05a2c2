#pragma once

#include <cstdint>
#include <string>

#include "base/run.hpp"

namespace seedwise {

/// Counts the steps of a plain method and unwinds it, by throwing `Effort::Ended`, once its run is ended.
class Effort {
 public:
  struct Ended {};

  explicit Effort(Run& run) : run_(run) {}

  void spend(std::uint64_t steps) {
    unchecked_ += steps;
    if (unchecked_ < kStepsBetweenChecks) return;
    unchecked_ = 0;
    if (run_.should_stop()) throw Ended{};
  }

 private:
  static constexpr std::uint64_t kStepsBetweenChecks = 1 << 16;

  Run& run_;
  std::uint64_t unchecked_ = kStepsBetweenChecks;
};

/// Throws InputError if `steps`, which counts `unit`s such as "pair", is above `limit`.
void refuse_if_too_long(const std::string& method, double steps, double limit, const std::string& unit);

/// Throws InputError if `bytes` do not fit under the memory limit.
void refuse_if_too_large(const std::string& method, double bytes, const Run& run);

}  // namespace seedwise
