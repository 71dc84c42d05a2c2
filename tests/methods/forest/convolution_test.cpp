#include "methods/forest/convolution.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <limits>

#include "base/random.hpp"

namespace seedwise::forest {
namespace {

constexpr double kMissing = std::numeric_limits<double>::infinity();

/// Whole numbers, so that ties are exact, from convex to wild and with holes.
std::vector<double> draw_convolved(Random& random) {
  std::vector<double> costs(1 + random.below(30));
  const std::uint64_t noise = 1 + random.below(3) * random.below(40);
  const std::uint64_t bend = random.below(3);
  for (std::size_t count = 0; count < costs.size(); ++count) {
    const bool hole = count > 0 && count + 1 < costs.size() && random.chance(0.15);
    costs[count] = hole ? kMissing : static_cast<double>(bend * count * count + random.below(noise));
  }
  return costs;
}

TEST(Convolution, MatchesTryingEverySplit) {
  Random random(3);
  for (int trial = 0; trial < 2000; ++trial) {
    const std::vector<double> first = draw_convolved(random);
    const std::vector<double> second = draw_convolved(random);
    std::vector<double> best(first.size() + second.size() - 1, kMissing);
    for (std::size_t i = 0; i < first.size(); ++i) {
      for (std::size_t j = 0; j < second.size(); ++j) best[i + j] = std::min(best[i + j], first[i] + second[j]);
    }
    Convolution convolution(first, second, 1e-9);
    for (std::size_t total = 0; total < best.size(); ++total) {
      const Convolution::Split split = convolution.next();
      ASSERT_EQ(split.cost, best[total]);
      ASSERT_EQ(first.at(split.first) + second.at(total - split.first), best[total]);
    }
  }
}

}  // namespace
}  // namespace seedwise::forest
