#include "learn/cascades.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "base/text.hpp"

namespace seedwise::learning {
namespace {

constexpr std::size_t kItemsPerBlock = 64;

/// Where each item's adoptions start, counted two places on: starts[item + 1] is its cursor, and ends up as its end.
std::vector<std::size_t> item_cursors(const AdoptionLog& log, NodeId nodes) {
  std::vector<std::size_t> starts(2, 0);
  for (const Adoption& adoption : log.adoptions) {
    if (adoption.user >= nodes || !(std::abs(adoption.time) < 1e300)) {
      throw InputError("The log has user number " + std::to_string(adoption.user) + " at the time " +
                       number_text(adoption.time) + ".\nUsers must be among the network's " +
                       count_text(nodes, "node") + ", and times finite.");
    }
    if (adoption.item + std::size_t{3} > starts.size()) starts.resize(adoption.item + std::size_t{3});
    ++starts[adoption.item + std::size_t{2}];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return starts;
}

}  // namespace

Cascades::Cascades(const AdoptionLog& log, NodeId nodes, Run& run)
    : steps_(log.adoptions.size()), tick_(std::numeric_limits<double>::infinity()) {
  std::vector<std::size_t> ends = item_cursors(log, nodes);
  for (const Adoption& adoption : log.adoptions)
    steps_[ends[adoption.item + std::size_t{1}]++] = {adoption.time, adoption.user};
  const std::size_t items = ends.size() - 2;
  const auto steps_of = [&](std::size_t item) {
    return std::span(steps_).subspan(ends[item], ends[item + 1] - ends[item]);
  };
  run.workers().for_each(items / kItemsPerBlock + 1, [&](std::size_t block, unsigned /*worker*/) {
    for (std::size_t item = block * kItemsPerBlock; item < std::min(items, (block + 1) * kItemsPerBlock); ++item) {
      std::ranges::sort(steps_of(item), {}, [](const Step& step) { return std::pair(step.time, step.user); });
    }
  });
  std::vector<std::size_t> last_item(nodes, items);
  std::size_t kept = 0;
  for (std::size_t item = 0; item < items; ++item) {
    for (const Step step : steps_of(item)) {
      if (std::exchange(last_item[step.user], item) == item) continue;
      if (kept > starts_.back() && step.time > steps_[kept - 1].time)
        tick_ = std::min(tick_, step.time - steps_[kept - 1].time);
      steps_[kept++] = step;
    }
    if (kept > starts_.back()) starts_.push_back(kept);
  }
  steps_.resize(kept);
}

}  // namespace seedwise::learning
