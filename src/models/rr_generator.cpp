#include "models/rr_generator.hpp"

#include <algorithm>
#include <array>

#include "models/cascade.hpp"

namespace seedwise {
RrGenerator::RrGenerator(NodeId nodes, std::optional<std::uint32_t> steps, Run& run)
    : steps_(steps), run_(&run), marks_(nodes, 0) {}

void RrGenerator::stop_at(const Cutoff& cutoff) {
  for (const NodeId node : stops_) marks_[node] &= ~kStops;
  for (const NodeId node : cutoff.singles) marks_[node] |= kSingle;
  for (const NodeId node : cutoff.pairs) marks_[node] |= kHalfOfPair;
  stops_ = cutoff.singles;
  stops_.insert(stops_.end(), cutoff.pairs.begin(), cutoff.pairs.end());
}

bool RrGenerator::trace(std::span<const NodeId> roots, Random& random) {
  if (!attendance_.empty()) attendance_name_ = random.next();
  if (!walk(roots, random)) return false;
  traced_ = size_;
  roots_.assign(roots.begin(), roots.end());
  if (!attendance_.empty()) drop_absent();
  return true;
}

bool RrGenerator::is_member(Draw draw) const {
  return attendance_.empty() || unit_coin_of(attendance_name_, draw) < attendance_[node_of(draw)];
}

void RrGenerator::drop_absent() {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < size_; ++i) {
    const bool stays = is_member(draw_of(nodes_[i], lanes_[i]));
    marks_[nodes_[i]] &= ~(stays ? 0 : bit_of(lanes_[i]));
    if (i < roots_.size() && !stays) roots_[i] = kNoNode;
    nodes_[kept] = nodes_[i];
    lanes_[kept] = lanes_[i];
    kept += stays ? 1 : 0;
  }
  size_ = kept;
}

void RrGenerator::start(std::span<const NodeId> roots) {
  std::uint64_t* const marks = marks_.data();
  for (const NodeId node : std::span(nodes_.data(), size_)) marks[node] &= kStops;
  size_ = 0;
  first_sources_.fill(kNoNode);
  met_single_ = met_half_ = met_pair_ = 0;
  std::array<Draw, kLanes> draws;
  for (std::uint32_t lane = 0; lane < roots.size(); ++lane) draws[lane] = draw_of(roots[lane], static_cast<Lane>(lane));
  admit({draws.data(), roots.size()});
}

void RrGenerator::meet_stop(std::uint64_t mark, Draw draw) {
  if (!is_member(draw)) return;
  const std::uint64_t fresh = bit_of(lane_of(draw)) & ~mark;
  const std::uint64_t half = (mark & kHalfOfPair) != 0 ? fresh : 0;
  met_single_ |= (mark & kSingle) != 0 ? fresh : 0;
  met_pair_ |= met_half_ & half;
  met_half_ |= half;
}

void RrGenerator::admit(std::span<const Draw> found) {
  if (size_ + found.size() > nodes_.size()) {
    nodes_.resize(2 * (size_ + found.size()));
    lanes_.resize(nodes_.size());
  }
  std::size_t size = size_;
  std::uint64_t* const marks = marks_.data();
  NodeId* const nodes = nodes_.data();
  Lane* const lanes = lanes_.data();
  for (const Draw draw : found) {
    const std::uint64_t bit = bit_of(lane_of(draw));
    const std::uint64_t mark = marks[node_of(draw)];
    marks[node_of(draw)] = mark | bit;
    if (mark >= kSingle) [[unlikely]]
      meet_stop(mark, draw);
    nodes[size] = node_of(draw);
    lanes[size] = lane_of(draw);
    size += (mark & bit) == 0 ? 1 : 0;
  }
  size_ = size;
}

}  // namespace seedwise
