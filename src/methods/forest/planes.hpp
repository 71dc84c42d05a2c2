#pragma once

#include <span>
#include <vector>

#include "methods/forest/back_pointers.hpp"
#include "methods/forest/mixed_tree.hpp"
#include "methods/forest/sweep.hpp"

namespace seedwise::forest {

/// A way to seed a part of a mixed tree. Its spread is less the seeds' prices, and only differences between ways
/// matter.
struct Plane : Branch {
  double cost;
  std::uint32_t count;
  BackPointer pointer, other;  ///< As in a Line.

  /// What it is worth if this is what the rest of the tree shows to it.
  [[nodiscard]] double at(Side rest) const { return spread + side.worth * rest.chance + side.chance * rest.worth; }
};

using Planes = std::vector<Plane>;

/// The corners of a convex polygon, in order, which holds all that the rest of the tree may show.
using Domain = std::span<const Side>;

/// Finds the planes that are highest somewhere on a domain.
///
/// It cuts the domain where a plane overtakes the best so far, and goes on in each piece with those that still beat
/// its best at a corner. That mostly takes a few steps for each plane and level of cuts.
class PlaneSieve {
 public:
  explicit PlaneSieve(Meter& meter) : meter_(meter) {}

  /// Marks the envelope, thinned as far as allowed. Returns the most by which a plane beats all that are marked. Of
  /// equal planes, the first is marked.
  double mark_envelope(std::span<const Plane> planes, Domain domain, const Thinning& thinning);
  /// Marks at least the planes that come within `margin` of the envelope.
  void mark_near(std::span<const Plane> planes, Domain domain, double margin);

  [[nodiscard]] bool is_marked(std::size_t index) const { return marks_[index] != 0; }

 private:
  using Index = std::uint32_t;

  /// Its corners and rivals are ranges of the two stacks.
  struct Piece {
    std::size_t first_corner, end_corner, first_rival, end_rival;
    Index best;
  };

  /// The rival that beats a piece's best by most.
  struct Lead {
    double by;
    Index rival;
  };

  void start(std::span<const Plane> planes, Domain domain);
  Piece next_piece();
  template <class Keep>
  Lead sift(Piece& piece, Keep keep);
  [[nodiscard]] Index marked_stand_in(const Piece& piece, Index rival, double tolerance) const;
  void cut(const Piece& piece, Index rival);

  Meter& meter_;
  std::span<const Plane> planes_;
  std::vector<std::uint8_t> marks_;
  std::vector<Index> marked_, rivals_;
  std::vector<Side> corners_;
  std::vector<Piece> pieces_;
};

}  // namespace seedwise::forest
