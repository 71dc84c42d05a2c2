// Linear Threshold: each node keeps at most one in-arc, chosen by weight, which is the same as a uniform threshold.

#include "models/live_arcs.hpp"
#include "models/model.hpp"
#include "models/out_arcs.hpp"

namespace seedwise {
namespace {

/// Each node has one coin, of whose range each arc into it owns a slice.
struct [[gnu::packed]] LtArc {
  NodeId target;
  std::uint64_t width;
  std::uint64_t start;

  [[nodiscard]] bool is_live(std::uint64_t world, ArcId /*id*/) const { return coin_of(world, target) - start < width; }
};

struct LtForward final : OutArcs<LtArc> {
  LtForward(const Graph& in, Run& run)
      : OutArcs(in, run, [last = LtArc{kNoNode}](NodeId target, std::uint64_t width) mutable {
          const std::uint64_t start = target == last.target ? last.start + last.width : 0;
          return last = {target, std::min(width, kCoinRange - start), start};
        }) {}

  [[nodiscard]] std::unique_ptr<Cascade> cascade(std::optional<std::uint32_t> steps, Run& run) const override {
    return std::make_unique<ArcCascade<LtArc>>(*this, steps, run);
  }
};

}  // namespace

extern const SpreadingModel kLinearThreshold{"lt",           "Linear Threshold",      InArcs::exclusive,
                                             LiveArcs::make, make_forward<LtForward>, sizeof(LtArc) + 1};

}  // namespace seedwise
