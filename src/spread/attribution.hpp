#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "models/agenda.hpp"
#include "models/cascade.hpp"
#include "network/instance.hpp"

namespace seedwise {

/// One thread's cascade, round by round up to the deadline, in which each arrival carries a tag.
class TaggedCascade {
 public:
  using Arrival = ForwardKernel::Tagged;

  TaggedCascade(const Instance& instance, const ForwardKernel& out) : instance_(&instance), out_(&out) {}

  void clear() {
    arrivals_.clear();
    agenda_.clear();
    round_ = live_arcs_ = 0;
  }
  /// The node passes on the tag from the present round.
  void add(Arrival arrival) { arrivals_.push_back(arrival); }

  /// Calls `reach(node, tag)` for each live arc out of an arrival; that may `add` more. False if the run is ended.
  template <class Reach>
  bool spread(World world, Run& run, Reach reach) {
    for (std::size_t next = 0; round_ < deadline() && (next < arrivals_.size() || !agenda_.empty());) {
      const std::uint64_t now = round_++;
      for (const std::size_t round_end = arrivals_.size(); next < round_end;) {
        if (++stretches_ % 16 == 0 && run.should_stop()) return false;
        const std::size_t count = std::min(round_end - next, kArrivalsAtOnce);
        pass_on(std::span(arrivals_).subspan(next, count), world, now, reach);
        live_arcs_ += hits_.size();
        next += count;
      }
      if (agenda_.empty()) continue;
      hits_.clear();
      round_ = agenda_.take_round([&](Arrival due) { hits_.push_back(due); });
      for (const auto [node, tag] : hits_) reach(node, tag);
    }
    return true;
  }

  [[nodiscard]] std::span<const Arrival> arrivals() const { return arrivals_; }
  /// That in which nodes are being reached.
  [[nodiscard]] std::uint32_t round() const { return static_cast<std::uint32_t>(round_); }
  [[nodiscard]] std::uint64_t live_arcs() const { return live_arcs_; }

 private:
  static constexpr std::size_t kArrivalsAtOnce = 256;

  [[nodiscard]] std::uint64_t deadline() const { return instance_->steps.value_or(kNoNode); }

  template <class Reach>
  void pass_on(std::span<const Arrival> sources, World world, std::uint64_t now, Reach reach) {
    if (!instance_->has_delays()) {
      out_->follow(sources, world, hits_);
      for (const auto [node, tag] : hits_) reach(node, tag);
      return;
    }
    out_->follow_in_time(sources, world, hits_, delays_);
    for (std::size_t i = 0; i < hits_.size(); ++i) {
      if (now + delays_[i] <= deadline()) agenda_.add(now + delays_[i], hits_[i]);
    }
  }

  const Instance* instance_;
  const ForwardKernel* out_;
  std::vector<Arrival> arrivals_;
  BigVector<Arrival> hits_;
  BigVector<std::uint32_t> delays_;
  Agenda<Arrival> agenda_;
  std::uint64_t round_ = 0;
  std::uint64_t live_arcs_ = 0;
  std::uint32_t stretches_ = 0;
};

/// One thread's cascade in which each node remembers which seed reached it, until a second one does. It follows each
/// arc at most twice.
class alignas(64) Attribution {
 public:
  /// A node's owner is a place among the seeds, or one of these two.
  static constexpr NodeId kNobody = kNoNode;
  static constexpr NodeId kShared = kNoNode - 1;  ///< No one seed's loss would keep the node from being reached.

  Attribution(const Instance& instance, const ForwardKernel& out, std::span<const NodeId> seeds);

  /// By seed, the value that it alone reaches in time. Empty if the run is ended.
  std::span<const double> losses(World world, Run& run);

  // These describe the last cascade.
  [[nodiscard]] NodeId owner(NodeId node) const { return owners_[node]; }
  /// Whether the node was shared by this round, so that reaching it then changes nothing further on.
  [[nodiscard]] bool is_shared_by(NodeId node, std::uint32_t round) const {
    return owners_[node] == kShared && (shared_since_.empty() || shared_since_[node] <= round);
  }
  [[nodiscard]] const TaggedCascade& cascade() const { return cascade_; }
  /// The value of the nodes that it reached and that are not sure to be active at the start.
  [[nodiscard]] double value_beyond_start() const;

 private:
  void arrive(NodeId node, NodeId owner);

  const Instance* instance_;
  std::span<const NodeId> seeds_;
  TaggedCascade cascade_;
  BigVector<NodeId> owners_;
  BigVector<std::uint32_t> shared_since_;  ///< Only with a deadline.
  std::vector<double> losses_;
};

}  // namespace seedwise
