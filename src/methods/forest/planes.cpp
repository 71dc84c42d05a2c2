#include "methods/forest/planes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace seedwise::forest {
namespace {

/// Differences first, so that near planes keep their digits.
struct Excess {
  Excess(const Plane& plane, const Plane& other)
      : spread(plane.spread - other.spread),
        worth(plane.side.worth - other.side.worth),
        chance(plane.side.chance - other.side.chance) {}

  [[nodiscard]] double at(Side rest) const { return spread + worth * rest.chance + chance * rest.worth; }

  double spread, worth, chance;
};

}  // namespace

void PlaneSieve::start(std::span<const Plane> planes, Domain domain) {
  planes_ = planes;
  marks_.assign(planes.size(), 0);
  marked_.clear();
  pieces_.clear();
  if (planes.empty()) return;
  corners_.assign(domain.begin(), domain.end());
  if (rivals_.size() < planes.size()) rivals_.resize(planes.size());
  Index best = 0;
  double highest = planes[0].at(domain[0]);
  for (Index index = 0; index < planes.size(); ++index) {
    rivals_[index] = index;
    const double height = planes[index].at(domain[0]);
    best = height > highest ? index : best;
    highest = std::max(highest, height);
  }
  marks_[best] = 1;
  marked_.push_back(best);
  pieces_.push_back({0, domain.size(), 0, planes.size(), best});
}

PlaneSieve::Piece PlaneSieve::next_piece() {
  const Piece piece = pieces_.back();
  pieces_.pop_back();
  corners_.resize(piece.end_corner);
  return piece;
}

/// Leaves the piece the rivals for which `keep(rival, lead)` holds.
template <class Keep>
PlaneSieve::Lead PlaneSieve::sift(Piece& piece, Keep keep) {
  const std::size_t count = piece.end_rival - piece.first_rival;
  if (rivals_.size() < piece.end_rival + count) rivals_.resize(2 * (piece.end_rival + count));
  meter_.add(count);
  const Plane best = planes_[piece.best];
  const std::span corners(corners_.data() + piece.first_corner, piece.end_corner - piece.first_corner);
  Index* const rivals = rivals_.data();
  std::size_t end = piece.end_rival;
  Lead most{0, piece.best};
  for (std::size_t i = piece.first_rival; i < piece.end_rival; ++i) {
    const Index rival = rivals[i];
    const Excess excess(planes_[rival], best);
    double lead = excess.at(corners[0]);
    for (const Side corner : corners.subspan(1)) lead = std::max(lead, excess.at(corner));
    rivals[end] = rival;
    end += keep(rival, lead) ? 1 : 0;
    if (lead > most.by) most = {lead, rival};
  }
  piece.first_rival = std::exchange(piece.end_rival, end);
  return most;
}

/// Makes a piece of each side of the line on which the rival ties with the best. Neither side keeps its loser.
void PlaneSieve::cut(const Piece& piece, Index rival) {
  const auto rivals = std::span(rivals_).subspan(piece.first_rival, piece.end_rival - piece.first_rival);
  const auto end_rival = piece.first_rival + (std::remove(rivals.begin(), rivals.end(), rival) - rivals.begin());
  if (end_rival == piece.first_rival) return;
  const Excess excess(planes_[rival], planes_[piece.best]);
  for (const double sign : {1.0, -1.0}) {
    const std::size_t first = corners_.size();
    bool has_area = false;
    Side from = corners_[piece.end_corner - 1];
    double before = sign * excess.at(from);
    for (std::size_t i = piece.first_corner; i < piece.end_corner; ++i) {
      const Side to = corners_[i];
      const double after = sign * excess.at(to);
      if ((before < 0 && after > 0) || (before > 0 && after < 0)) {
        // From the nearer end, since a domain can span many orders of magnitude.
        const bool is_near = std::abs(before) < std::abs(after);
        const auto [near, far] = is_near ? std::pair(from, to) : std::pair(to, from);
        const double share = std::abs((is_near ? before : after) / (before - after));
        corners_.push_back(
            {near.worth + share * (far.worth - near.worth), near.chance + share * (far.chance - near.chance)});
      }
      if (after >= 0) corners_.push_back(to);
      has_area = has_area || after > 0;
      from = to;
      before = after;
    }
    if (has_area)
      pieces_.push_back({first, corners_.size(), piece.first_rival, end_rival, sign > 0 ? rival : piece.best});
  }
}

/// A marked plane that is within the tolerance of the rival where that leads by most; else the rival.
PlaneSieve::Index PlaneSieve::marked_stand_in(const Piece& piece, Index rival, double tolerance) const {
  const Excess excess(planes_[rival], planes_[piece.best]);
  const Side corner =
      std::ranges::max(std::span(corners_).subspan(piece.first_corner, piece.end_corner - piece.first_corner), {},
                       [&](Side each) { return excess.at(each); });
  meter_.add(marked_.size());
  // Half of it, so that the stand-in too leads by more than rounding.
  const auto found = std::ranges::find_if(
      marked_, [&](Index index) { return Excess(planes_[rival], planes_[index]).at(corner) <= tolerance / 2; });
  return found == marked_.end() ? rival : *found;
}

double PlaneSieve::mark_envelope(std::span<const Plane> planes, Domain domain, const Thinning& thinning) {
  start(planes, domain);
  double loss = 0;
  while (!pieces_.empty() && meter_.proceed()) {
    Piece piece = next_piece();
    const bool thins = marked_.size() >= thinning.lines && thinning.tolerance > thinning.rounding;
    const double tolerance = thins ? thinning.tolerance : thinning.rounding;
    const Lead most = sift(piece, [&](Index /*rival*/, double lead) {
      loss = std::max(loss, lead > tolerance ? 0 : lead);
      return lead > tolerance;
    });
    if (most.by <= tolerance) continue;
    const Index rival = thins && !is_marked(most.rival) ? marked_stand_in(piece, most.rival, tolerance) : most.rival;
    if (std::exchange(marks_[rival], 1) == 0) marked_.push_back(rival);
    cut(piece, rival);
  }
  return loss;
}

void PlaneSieve::mark_near(std::span<const Plane> planes, Domain domain, double margin) {
  start(planes, domain);
  const double tolerance = margin / 4;
  while (!pieces_.empty() && meter_.proceed()) {
    Piece piece = next_piece();
    const Lead most = sift(
        piece, [&](Index rival, double lead) { return lead > tolerance || (lead >= -margin && !is_marked(rival)); });
    if (most.by > tolerance) {
      marks_[most.rival] = 1;
      cut(piece, most.rival);
    } else {
      for (std::size_t i = piece.first_rival; i < piece.end_rival; ++i) marks_[rivals_[i]] = 1;
    }
  }
}

}  // namespace seedwise::forest
