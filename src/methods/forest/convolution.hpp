#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace seedwise::forest {

/// Finds, for one total after another, the two counts whose costs sum to the least.
///
/// The costs are nearly convex in the count. Their convex hulls bound every split from below, and the best split on the
/// hulls moves by one count for each total, so only the splits near it are tried. Of equal splits it keeps to the last,
/// and so the seeds of one total mostly stay in the next.
class Convolution {
 public:
  /// The costs by count from 0, infinite where there is none, but not at either end. Sums within `tolerance` are equal.
  Convolution(std::vector<double> first, std::vector<double> second, double tolerance);

  struct Split {
    double cost;  ///< Infinite if there is none.
    std::size_t first;
    std::size_t tried;
  };

  /// For the total 0, then 1, and so on up to the sum of the greatest counts.
  Split next();

 private:
  std::vector<double> first_, second_;
  std::vector<double> first_hull_, second_hull_;
  double tolerance_;
  std::size_t total_ = 0;
  std::size_t last_ = 0;      ///< The first count of the last total's split.
  std::size_t on_hulls_ = 0;  ///< The first count of the best split there.
};

}  // namespace seedwise::forest
