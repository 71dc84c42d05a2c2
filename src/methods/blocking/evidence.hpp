#pragma once

#include <array>

#include "base/sum.hpp"

namespace seedwise::blocking {

/// The values of some unblocked outbreaks. What any nodes save in one, and what they leave, lie between 0 and its
/// value; that limits their variance without knowing the nodes. Proofs: docs/outbreaks.md.
///
/// Each bound holds with probability 1 - delta after every outbreak at once, for nodes that were fixed beforehand.
class Sizes {
 public:
  /// No outbreak is worth more than `range`, which is above 0.
  explicit Sizes(double range) : range_(range) {}

  void add(double value);
  [[nodiscard]] double count() const { return count_; }
  [[nodiscard]] double total() const { return sum_of(sums_); }
  /// The standard error of the mean value, as a share of it.
  [[nodiscard]] double relative_error() const;

  /// Bounds the expectation of a part of each outbreak, given that the parts of these sum to at most `total`.
  [[nodiscard]] double most_expected(double total, double delta) const;
  /// Likewise from below, given that they sum to at least `total`.
  [[nodiscard]] double least_expected(double total, double delta) const;

 private:
  /// Class c has the values from range / 2^(c + 1) up to twice that. The last has all that are smaller.
  static constexpr int kClasses = 40;

  /// Calls `use(slope, rest)` with pairs for which the parts' squares sum to at most slope * their total + rest.
  template <class Use>
  void for_each_limit(Use use) const;

  double range_;
  double count_ = 0;
  std::array<double, kClasses> sums_{}, squares_{};
};

}  // namespace seedwise::blocking
