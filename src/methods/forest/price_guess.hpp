#pragma once

#include <optional>
#include <vector>

namespace seedwise::forest {

/// Guesses the price at which k seeds are worth it, from the counts at the prices tried. Only speed depends on it.
///
/// Counts tend to follow a power of the price's odds against the top price, at which no seed is worth it.
class PriceGuess {
 public:
  void record(double price, double count);
  /// Empty if there is too little to go on.
  [[nodiscard]] std::optional<double> guess(double k, double top_price) const;

  /// The same where they fall in a straight line, as when gains are spread evenly: through the two nearest above k.
  [[nodiscard]] std::optional<double> extrapolate(double k) const;

 private:
  struct Point {
    double price, log_count;
  };
  std::vector<Point> points_;
};

}  // namespace seedwise::forest
