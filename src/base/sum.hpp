#pragma once

#include <cmath>
#include <span>

namespace seedwise {

/// A running total that does not drift: each addition's rounding error is recovered exactly (Knuth's two-sum) and kept
/// aside. For costs, values and spreads, wherever a claim or what is affordable rests on their sum.
class Sum {
 public:
  Sum() = default;
  explicit Sum(double start) : total_(start) {}

  Sum& operator+=(double term) {
    const double total = total_ + term;
    const double taken = total - total_;
    lost_ += (total_ - (total - taken)) + (term - taken);
    total_ = total;
    return *this;
  }
  Sum& operator-=(double term) { return *this += -term; }

  /// An infinite total stays infinite.
  [[nodiscard]] double value() const { return std::isnan(lost_) ? total_ : total_ + lost_; }

 private:
  double total_ = 0;
  double lost_ = 0;
};

inline double sum_of(std::span<const double> terms) {
  Sum sum;
  for (const double term : terms) sum += term;
  return sum.value();
}

}  // namespace seedwise
