#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "models/rr_generator.hpp"
#include "network/instance.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace seedwise {

/// How many of a node's in-arcs to draw.
struct alignas(32) DrawLaw {
  static constexpr std::uint32_t kRange = std::uint32_t{1} << 31;
  /// A quick count of this many means that `slow_count` decides.
  static constexpr std::uint32_t kQuick = 6;

  /// `limits[i] / kRange` is the chance of at most i draws.
  std::array<std::uint32_t, kQuick> limits;
  /// The mean of a Poisson law. Infinite where a coin for each arc is cheaper, or an arc is certain.
  double rate;

  /// `bits` is uniform below kRange.
  [[nodiscard]] std::uint32_t quick_count(std::uint32_t bits) const {
#ifdef __SSE2__
    // The limits rise, so the count is the place of the first that is above the bits. The last two lanes are no limits.
    const auto* const rows = reinterpret_cast<const __m128*>(this);
    const __m128i all = _mm_set1_epi32(static_cast<int>(bits));
    const auto above = [&](int row) {
      return _mm_movemask_ps(_mm_castsi128_ps(_mm_sub_epi32(all, _mm_castps_si128(rows[row]))));
    };
    return std::countr_zero(static_cast<unsigned>(above(0) | above(1) << 4) | 1U << kQuick);
#else
    std::uint32_t count = 0;
    for (const std::uint32_t limit : limits) count += bits >= limit ? 1 : 0;
    return count;
#endif
  }
  /// `draw_chance` is that of the node.
  [[nodiscard]] std::uint32_t slow_count(std::uint32_t bits, double draw_chance, Random& random) const;
};

/// Rejects some of the arcs that are drawn, for a model in which they are not independent. One thread's scratch.
class ArcFilter {
 public:
  /// An arc into the member with this place in its stretch.
  struct Tried {
    std::uint32_t member;
    NodeId source;
  };

  virtual ~ArcFilter() = default;
  /// Before each batch. `name` is random.
  virtual void start(std::uint64_t name) = 0;
  /// For each stretch of the batch in turn, roots first: writes the arcs that stay to `kept`, which may be where
  /// `tried` is, and returns their number. `tried` is in the order of `members`, and may list an arc twice. `marks` has
  /// by node the lanes that hold it.
  virtual std::size_t keep(Batch members, std::span<const Tried> tried, const std::uint64_t* marks, Tried* kept) = 0;
};

/// The reverse kernel of IC and LT: tables that give a node's live in-arcs in time proportional to their number, not to
/// the node's degree.
///
/// Under LT a node draws at most one arc, in proportion to weight. Under IC an arc of probability p is live if a
/// Poisson variable of mean -ln(1 - p) is above 0. The sum of those variables is Poisson too, so a node draws that
/// many arcs, with replacement and in proportion to their means. Both models thus share one loop with no logarithm.
class LiveArcs final : public ReverseKernel {
 public:
  struct Node {
    ArcId first_arc;
    std::uint32_t degree;
    std::uint32_t law;
  };

  /// One column of Walker's alias table.
  struct Alias {
    std::uint32_t keep;  ///< The chance of `sources[0]`, in units of 2^-32.
    std::array<NodeId, 2> sources;
  };

  /// Linear time. Leaves the tables unfinished if the run is ended.
  LiveArcs(const Instance& instance, Run& run);
  static std::unique_ptr<ReverseKernel> make(const Instance& instance, Run& run) {
    return std::make_unique<LiveArcs>(instance, run);
  }

  [[nodiscard]] const Graph& graph() const { return *graph_; }
  /// Whether a node keeps at most one arc.
  [[nodiscard]] bool is_exclusive() const { return exclusive_; }
  [[nodiscard]] const Node* nodes() const { return nodes_.data(); }
  [[nodiscard]] const DrawLaw* laws() const { return laws_.data(); }
  /// By arc; null if each node's arcs are equally likely.
  [[nodiscard]] const Alias* aliases() const { return aliases_.empty() ? nullptr : aliases_.data(); }
  [[nodiscard]] double draw_chance(NodeId node) const override {
    return no_round_ ? 0 : draw_chances_[nodes_[node].law];
  }
  void first_arc_chances(NodeId node, std::vector<double>& chances) const override;
  [[nodiscard]] std::unique_ptr<RrGenerator> generator(std::optional<std::uint32_t> steps, Run& run) const override {
    return filtered_generator(nullptr, steps, run);
  }
  /// The filter must keep every arc into a root.
  [[nodiscard]] std::unique_ptr<RrGenerator> filtered_generator(std::unique_ptr<ArcFilter> filter,
                                                                std::optional<std::uint32_t> steps, Run& run) const;

 private:
  [[nodiscard]] bool is_even(NodeId node) const;
  [[nodiscard]] double weight(double probability) const;
  [[nodiscard]] double total_weight(NodeId node) const;
  void set_law(std::uint32_t law, NodeId node);
  void share_laws(Run& run);
  void build_aliases(Run& run);
  void fill_aliases(NodeId node, std::vector<double>& heights, std::vector<std::uint32_t>& columns);

  const Graph* graph_;
  bool exclusive_;
  bool no_round_;
  BigVector<Node> nodes_;
  BigVector<DrawLaw> laws_;  ///< Room for one a node; pages that are never touched cost nothing.
  BigVector<double> draw_chances_;
  BigVector<Alias> aliases_;
};

}  // namespace seedwise
