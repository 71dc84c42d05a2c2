// Expands a stretch of a batch in short loops: how many arcs each member draws, which ones, their sources, and whether
// those are new. They wait on loads, not on arithmetic, so vector gathers make them no faster.

#include <algorithm>
#include <cmath>
#include <cstring>

#include "base/dispatch.hpp"
#include "models/live_arcs.hpp"

namespace seedwise {
namespace {

/// Maps 64 random bits to 0 .. bound - 1.
std::uint64_t scale(std::uint64_t bits, std::uint64_t bound) {
  return static_cast<std::uint64_t>(static_cast<__uint128_t>(bits) * bound >> 64);
}

/// Wang Yi's wyrand, for the innermost loops: its one word of state leaves the registers to them.
std::uint64_t next_quickly(std::uint64_t& state) {
  state += 0xa0761d6478bd642f;
  const std::uint64_t other = state ^ 0xe7037ed1a0b428db;
  return scale(state, other) ^ state * other;
}

class LiveArcGenerator final : public RrGenerator {
 public:
  LiveArcGenerator(const LiveArcs& arcs, std::unique_ptr<ArcFilter> filter, std::optional<std::uint32_t> steps,
                   Run& run)
      : RrGenerator(arcs.graph().node_count(), steps, run), arcs_(&arcs), filter_(std::move(filter)) {}

 private:
  /// A place in the stretch.
  using Member = std::uint16_t;
  using EightMembers [[gnu::vector_size(16)]] = Member;
  static constexpr std::size_t kDrawsBetweenStops = 128;
  static constexpr std::size_t kQuickDraws = kStride * DrawLaw::kQuick + 8;

  bool walk(std::span<const NodeId> roots, Random& random) override {
    if (filter_) filter_->start(random.next());
    return traverse(roots, [&](std::size_t first, std::size_t last, bool are_roots) {
      while (first < last)
        first += expand({nodes_.data() + first, lanes_.data() + first, last - first}, are_roots, random);
    });
  }

  /// Returns how many of the members it took. A root draws even if it is a stop, so that its first arc is known.
  std::size_t expand(Batch members, bool are_roots, Random& random);
  SEEDWISE_BY_PROCESSOR std::size_t count_draws(Batch& members, bool are_roots, Random& random);
  template <bool kRoots, bool kAnyStopped>
  std::size_t count_draws_of(Batch& members, Random& random);
  std::size_t draw_slowly(Batch members, Member member, std::uint32_t bits, std::size_t count, Random& random);
  SEEDWISE_BY_PROCESSOR std::size_t count_single_draws(Batch members, bool are_roots, std::uint64_t state);
  SEEDWISE_BY_PROCESSOR void find_sources(Batch members, std::size_t count, std::uint64_t state);
  std::size_t filter_draws(Batch members, std::size_t count);

  const LiveArcs* arcs_;
  std::unique_ptr<ArcFilter> filter_;
  BigVector<Member> drawers_ = BigVector<Member>(kQuickDraws);  ///< By draw.
  BigVector<Draw> draws_ = BigVector<Draw>(kQuickDraws);
  std::vector<ArcFilter::Tried> flipped_;  ///< Arcs found by flipping a coin for each.
  BigVector<ArcFilter::Tried> tried_;
};

std::size_t LiveArcGenerator::expand(Batch members, bool are_roots, Random& random) {
  std::size_t count = arcs_->is_exclusive() ? count_single_draws(members, are_roots, random.next())
                                            : count_draws(members, are_roots, random);
  if (draws_.size() < count + flipped_.size()) draws_.resize(2 * (count + flipped_.size()));
  find_sources(members, count, random.next());
  for (std::size_t i = are_roots ? count : 0; i-- > 0;) first_sources_[drawers_[i]] = node_of(draws_[i]);
  if (filter_) {
    count = filter_draws(members, count);
  } else {
    for (const auto [member, source] : flipped_) draws_[count++] = draw_of(source, members.lanes[member]);
  }
  flipped_.clear();
  admit({draws_.data(), count});
  return members.size;
}

/// All that a stretch finds after a sample's stop is wasted, so it is cut short once it has many draws.
template <bool kRoots, bool kAnyStopped>
std::size_t LiveArcGenerator::count_draws_of(Batch& members, Random& random) {
  const LiveArcs::Node* const table = arcs_->nodes();
  const DrawLaw* const laws = arcs_->laws();
  const std::uint64_t running = ~stopped();
  std::uint64_t state = random.next();
  Member* next = drawers_.data();
  EightMembers copies{};
  const Batch all = members;
  for (std::size_t i = 0; i < all.size; ++i, copies += 1) {
    const DrawLaw& law = laws[table[all.nodes[i]].law];
    const std::uint64_t least = kRoots ? std::min(law.limits[0], DrawLaw::kRange - 1) : 0;
    const auto bits =
        static_cast<std::uint32_t>(least + ((next_quickly(state) >> 32) * (DrawLaw::kRange - least) >> 32));
    std::uint32_t drawn = law.quick_count(bits);
    // A root whose chance to draw is below the resolution of the limits draws once.
    if (kRoots) drawn = std::max(drawn, std::uint32_t{1});
    if (kAnyStopped) drawn *= (running >> static_cast<unsigned>(all.lanes[i])) & 1;
    std::memcpy(next, &copies, sizeof copies);
    if (drawn == DrawLaw::kQuick) [[unlikely]] {
      const std::size_t count = draw_slowly(members, static_cast<Member>(i), bits, next - drawers_.data(), random);
      next = drawers_.data() + count;
      if (kRoots || stops_.empty() || count + flipped_.size() < kDrawsBetweenStops) continue;
      members.size = i + 1;
      break;
    } else {
      next += drawn;
    }
  }
  return next - drawers_.data();
}

std::size_t LiveArcGenerator::count_draws(Batch& members, bool are_roots, Random& random) {
  if (are_roots) return count_draws_of<true, false>(members, random);
  return stopped() != 0 ? count_draws_of<false, true>(members, random) : count_draws_of<false, false>(members, random);
}

[[gnu::noinline]] std::size_t LiveArcGenerator::draw_slowly(Batch members, Member member, std::uint32_t bits,
                                                            std::size_t count, Random& random) {
  const NodeId node = members.nodes[member];
  const DrawLaw& law = arcs_->laws()[arcs_->nodes()[node].law];
  if (std::isinf(law.rate)) {
    arcs_->graph().for_each_arc(node, [&](NodeId source, double p) {
      if (random.chance(p)) flipped_.push_back({member, source});
    });
    return count;
  }
  const std::size_t drawn = law.slow_count(bits, arcs_->draw_chance(node), random);
  if (count + drawn + kQuickDraws > drawers_.size()) drawers_.resize(2 * (count + drawn) + kQuickDraws);
  std::fill_n(drawers_.data() + count, drawn, member);
  return count + drawn;
}

/// For nodes that keep at most one arc. A root is given that it does.
std::size_t LiveArcGenerator::count_single_draws(Batch members, bool are_roots, std::uint64_t state) {
  const LiveArcs::Node* const table = arcs_->nodes();
  const DrawLaw* const laws = arcs_->laws();
  const std::uint64_t running = are_roots ? ~std::uint64_t{0} : ~stopped();
  Member* next = drawers_.data();
  for (std::size_t i = 0; i < members.size; ++i) {
    *next = static_cast<Member>(i);
    const std::uint64_t bits = are_roots ? DrawLaw::kRange : next_quickly(state) >> 33;
    const std::uint64_t draws = bits >= laws[table[members.nodes[i]].law].limits[0] ? 1 : 0;
    next += draws & running >> static_cast<unsigned>(members.lanes[i]);
  }
  return next - drawers_.data();
}

void LiveArcGenerator::find_sources(Batch members, std::size_t count, std::uint64_t state) {
  const LiveArcs::Node* const table = arcs_->nodes();
  const LiveArcs::Alias* const aliases = arcs_->aliases();
  const NodeId* const sources = arcs_->graph().arcs().neighbours.data();
  const Member* const drawers = drawers_.data();
  Draw* const draws = draws_.data();
  // Between these two loops a draw holds an arc.
  for (std::size_t i = 0; i < count; ++i) {
    const LiveArcs::Node& node = table[members.nodes[drawers[i]]];
    const ArcId arc = draws[i] = node.first_arc + scale(next_quickly(state), node.degree);
    __builtin_prefetch(aliases == nullptr ? static_cast<const void*>(sources + arc) : aliases + arc);
  }
  const std::uint64_t* const marks = marks_.data();
  for (std::size_t i = 0; i < count; ++i) {
    const ArcId arc = draws[i];
    const NodeId source = aliases == nullptr
                              ? sources[arc]
                              : aliases[arc].sources[next_quickly(state) >> 32 >= aliases[arc].keep ? 1 : 0];
    draws[i] = draw_of(source, members.lanes[drawers[i]]);
    __builtin_prefetch(marks + source);
    __builtin_prefetch(table + source);
  }
}

std::size_t LiveArcGenerator::filter_draws(Batch members, std::size_t count) {
  tried_.resize(count + flipped_.size());
  auto flipped = flipped_.begin();
  ArcFilter::Tried* next = tried_.data();
  for (std::size_t i = 0; i < count; ++i) {
    for (; flipped != flipped_.end() && flipped->member < drawers_[i]; ++flipped) *next++ = *flipped;
    *next++ = {drawers_[i], node_of(draws_[i])};
  }
  std::copy(flipped, flipped_.end(), next);
  const std::size_t kept = filter_->keep(members, tried_, marks_.data(), tried_.data());
  for (std::size_t i = 0; i < kept; ++i) draws_[i] = draw_of(tried_[i].source, members.lanes[tried_[i].member]);
  return kept;
}

}  // namespace

std::unique_ptr<RrGenerator> LiveArcs::filtered_generator(std::unique_ptr<ArcFilter> filter,
                                                          std::optional<std::uint32_t> steps, Run& run) const {
  return std::make_unique<LiveArcGenerator>(*this, std::move(filter), steps, run);
}

}  // namespace seedwise
