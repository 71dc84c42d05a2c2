#include <algorithm>
#include <cmath>

#include "base/dispatch.hpp"
#include "models/live_arcs.hpp"

namespace seedwise {
namespace {

/// A network with no more arcs is read without prefetching.
constexpr ArcId kArcsInCache = ArcId{1} << 17;

/// Wang Yi's wyrand, for the innermost loops: its one word of state leaves the registers to them.
std::uint64_t next_quickly(std::uint64_t& state) {
  state += 0xa0761d6478bd642f;
  const __uint128_t product = static_cast<__uint128_t>(state) * (state ^ 0xe7037ed1a0b428db);
  return static_cast<std::uint64_t>(product >> 64) ^ static_cast<std::uint64_t>(product);
}

/// Maps 64 random bits to 0 .. bound - 1.
std::uint64_t scale(std::uint64_t bits, std::uint64_t bound) {
  return static_cast<std::uint64_t>(static_cast<__uint128_t>(bits) * bound >> 64);
}

class LiveArcGenerator final : public RrGenerator {
 public:
  LiveArcGenerator(const LiveArcs& arcs, std::unique_ptr<ArcFilter> filter, std::optional<std::uint32_t> steps,
                   Run& run)
      : RrGenerator(arcs.graph().node_count(), steps, run), arcs_(&arcs), filter_(std::move(filter)) {}

 private:
  bool walk(std::span<const NodeId> roots, Random& random) override {
    if (filter_) filter_->start(random.next());
    return trace_batch(roots, random);
  }

  SEEDWISE_BY_PROCESSOR bool trace_batch(std::span<const NodeId> roots, Random& random) {
    return traverse(
        roots, [&](std::size_t first, std::size_t last, auto are_roots) { expand<are_roots>(first, last, random); });
  }

  static constexpr std::size_t kQuickDraws = (kStride + 1) * DrawLaw::kQuick;

  template <bool kRoots>
  void expand(std::size_t first, std::size_t last, Random& random);
  std::size_t draw_slowly(Draw from, std::uint32_t bits, std::size_t count, Random& random);
  void find_sources(std::span<Draw> draws, std::uint64_t state) const;
  void admit_filtered(Batch members, std::span<Draw> draws, std::uint64_t state);

  const LiveArcs* arcs_;
  std::unique_ptr<ArcFilter> filter_;
  BigVector<ArcFilter::Tried> tried_;
  BigVector<Draw> drawers_;     ///< With a filter: by draw, the member that drew it.
  std::vector<Draw> flippers_;  ///< Likewise by flipped source.
  BigVector<Draw> draws_ = BigVector<Draw>(kQuickDraws);
  std::vector<Draw> flipped_;  ///< Sources found by flipping a coin for each arc.
};

template <bool kRoots>
void LiveArcGenerator::expand(std::size_t first, std::size_t last, Random& random) {
  const LiveArcs::Node* const table = arcs_->nodes();
  const DrawLaw* const laws = arcs_->laws();
  const NodeId* const nodes = nodes_.data();
  const Lane* const lanes = lanes_.data();
  const std::uint64_t running = ~stopped();
  std::uint64_t state = random.next();
  Draw* next = draws_.data();
  for (std::size_t i = first; i < last; ++i) {
    const Draw from = draw_of(nodes[i], lanes[i]);
    const DrawLaw& law = laws[table[nodes[i]].law];
    const std::uint64_t least = kRoots ? std::min(law.limits[0], DrawLaw::kRange - 1) : 0;
    const auto bits =
        static_cast<std::uint32_t>(least + ((next_quickly(state) >> 32) * (DrawLaw::kRange - least) >> 32));
    std::uint32_t drawn = law.quick_count(bits);
    // A root whose chance to draw is below the resolution of the limits draws once.
    if (kRoots) drawn = std::max(drawn, std::uint32_t{1});
    drawn *= (running >> static_cast<unsigned>(lanes[i])) & 1;
    std::fill_n(next, DrawLaw::kQuick, from);
    if (drawn == DrawLaw::kQuick) [[unlikely]] {
      const std::size_t count = draw_slowly(from, bits, next - draws_.data(), random);
      next = draws_.data() + count;
    } else {
      next += drawn;
    }
  }
  const std::span<Draw> draws(draws_.data(), next);
  if (filter_) return admit_filtered({nodes + first, lanes + first, last - first}, draws, state);
  find_sources(draws, state);
  admit(draws);
  if (flipped_.empty()) return;
  admit(flipped_);
  flipped_.clear();
}

std::size_t LiveArcGenerator::draw_slowly(Draw from, std::uint32_t bits, std::size_t count, Random& random) {
  const DrawLaw& law = arcs_->laws()[arcs_->nodes()[node_of(from)].law];
  if (std::isinf(law.rate)) {
    arcs_->graph().for_each_arc(node_of(from), [&](NodeId source, double p) {
      if (random.chance(p)) flipped_.push_back(draw_of(source, lane_of(from)));
    });
    if (filter_) flippers_.resize(flipped_.size(), from);
    return count;
  }
  const std::size_t drawn = law.slow_count(bits, random);
  if (count + drawn + kQuickDraws > draws_.size()) draws_.resize(2 * (count + drawn) + kQuickDraws);
  std::fill_n(draws_.data() + count, drawn, from);
  return count + drawn;
}

void LiveArcGenerator::find_sources(std::span<Draw> draws, std::uint64_t state) const {
  const LiveArcs::Node* const table = arcs_->nodes();
  const LiveArcs::Alias* const aliases = arcs_->aliases();
  const NodeId* const sources = arcs_->graph().arcs().neighbours.data();
  if (aliases == nullptr && arcs_->graph().arcs().arc_count() <= kArcsInCache) {
    for (Draw& draw : draws) {
      const LiveArcs::Node& node = table[node_of(draw)];
      draw = draw_of(sources[node.first_arc + scale(next_quickly(state), node.degree)], lane_of(draw));
    }
    return;
  }
  // Between these two loops a draw holds an arc in place of its node.
  for (Draw& draw : draws) {
    const LiveArcs::Node& node = table[node_of(draw)];
    const ArcId arc = node.first_arc + scale(next_quickly(state), node.degree);
    __builtin_prefetch(aliases == nullptr ? static_cast<const void*>(sources + arc) : aliases + arc);
    draw = arc << 8 | static_cast<Draw>(lane_of(draw));
  }
  const std::uint64_t* const marks = marks_.data();
  for (Draw& draw : draws) {
    const ArcId arc = draw >> 8;
    const NodeId source = aliases == nullptr
                              ? sources[arc]
                              : aliases[arc].sources[next_quickly(state) >> 32 >= aliases[arc].keep ? 1 : 0];
    draw = draw_of(source, lane_of(draw));
    __builtin_prefetch(marks + source);
    __builtin_prefetch(table + source);
  }
}

[[gnu::noinline]] void LiveArcGenerator::admit_filtered(Batch members, std::span<Draw> draws, std::uint64_t state) {
  drawers_.assign(draws.begin(), draws.end());
  drawers_.push_back(~Draw{0});
  flippers_.push_back(~Draw{0});
  find_sources(draws, state);
  tried_.resize(draws.size() + flipped_.size());
  std::size_t drawn = 0;
  std::size_t flipped = 0;
  for (std::uint32_t i = 0; i < members.size; ++i) {
    const Draw member = draw_of(members.nodes[i], members.lanes[i]);
    for (; drawers_[drawn] == member; ++drawn) tried_[drawn + flipped] = {i, node_of(draws[drawn])};
    for (; flippers_[flipped] == member; ++flipped) tried_[drawn + flipped] = {i, node_of(flipped_[flipped])};
  }
  flipped_.clear();
  flippers_.clear();
  drawers_.resize(filter_->keep(members, tried_, marks_.data(), tried_.data()));
  for (std::size_t i = 0; i < drawers_.size(); ++i)
    drawers_[i] = draw_of(tried_[i].source, members.lanes[tried_[i].member]);
  admit(drawers_);
}

}  // namespace

std::unique_ptr<RrGenerator> LiveArcs::filtered_generator(std::unique_ptr<ArcFilter> filter,
                                                          std::optional<std::uint32_t> steps, Run& run) const {
  return std::make_unique<LiveArcGenerator>(*this, std::move(filter), steps, run);
}

}  // namespace seedwise
