#include "methods/blocking/chooser.hpp"

#include <numeric>

namespace seedwise::blocking {
namespace {

/// Greedy takes nodes in batches, so that it looks at the gains about this often.
constexpr std::size_t kGreedySteps = 24;
/// Swaps end after the work of so many passes over the pool.
constexpr double kSwapPasses = 16;
constexpr std::size_t kSamplesPerTask = 16;
/// A gain below this share of the pool's value is rounding.
constexpr double kNoGain = 1e-12;

}  // namespace

Chooser::Chooser(const Wave& pool, const Limits& limits, std::span<Walker> walkers, Run& run)
    : limits_(&limits),
      walkers_(walkers),
      run_(&run),
      starts_(std::size_t{limits.instance->node_count()} + 2),
      gains_(limits.instance->node_count()),
      blocked_(gains_.size()) {
  std::size_t entries = 0;
  for (const Bundle& bundle : pool) {
    for (std::size_t i = 0; i < bundle.size(); ++i) {
      samples_.push_back({bundle[i], entries});
      entries += bundle[i].size();
      for (const NodeId node : bundle[i].nodes.subspan(1)) ++starts_[std::size_t{node} + 2];
    }
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  holders_.resize(entries);
  saved_.resize(entries);
  for (std::uint32_t i = 0; i < samples_.size(); ++i) {
    for (const NodeId node : samples_[i].outbreak.nodes.subspan(1)) holders_[starts_[node + 1]++] = i;
    stale_.push_back(i);
  }
  refresh();
  unblocked_ = least_ = value_;
}

void Chooser::set(NodeId node, bool blocked) {
  blocked_[node] = blocked ? 1 : 0;
  for (std::size_t i = starts_[node]; i < starts_[node + 1]; ++i) {
    if (!std::exchange(samples_[holders_[i]].is_stale, true)) stale_.push_back(holders_[i]);
  }
}

void Chooser::hold(std::span<const NodeId> nodes) {
  for (const NodeId node : chosen_) set(node, false);
  chosen_.assign(nodes.begin(), nodes.end());
  for (const NodeId node : chosen_) set(node, true);
  refresh();
}

void Chooser::add_gains(const Sample& sample, double sign) {
  for (Place place = 1; place < sample.outbreak.size(); ++place) {
    gains_[sample.outbreak.nodes[place]] += sign * saved_[sample.first + place];
  }
  value_ += sign * sample.value;
}

void Chooser::refresh() {
  if (run_->should_stop()) return;
  for (const std::size_t i : stale_) add_gains(samples_[i], -1);
  const std::size_t each = std::clamp<std::size_t>(stale_.size() / 16, 1, kSamplesPerTask);
  run_->workers().for_each((stale_.size() + each - 1) / each, [&](std::size_t task, unsigned worker) {
    if (run_->should_stop()) return;
    for (std::size_t i = task * each; i < std::min(stale_.size(), (task + 1) * each); ++i) {
      Sample& sample = samples_[stale_[i]];
      sample.value = walkers_[worker].savings(sample.outbreak, blocked_,
                                              std::span(saved_).subspan(sample.first, sample.outbreak.size()));
    }
  });
  for (const std::size_t i : stale_) {
    add_gains(samples_[i], 1);
    samples_[i].is_stale = false;
    work_ += samples_[i].outbreak.size();
  }
  stale_.clear();
  if (run_->stop_reason() || value_ >= least_ - kNoGain * unblocked_) return;
  least_ = value_;
  best_ = chosen_;
}

/// Those that would save the most, and that fit beside the chosen ones.
std::vector<NodeId> Chooser::most_useful(std::size_t count, bool for_cost) const {
  const Instance& instance = *limits_->instance;
  const double left = limits_->request.spending_limit() - instance.cost_of(chosen_);
  std::vector<NodeId> useful;
  std::ranges::copy_if(entrants_, std::back_inserter(useful), [&](NodeId node) {
    return gains_[node] > kNoGain * unblocked_ && blocked_[node] == 0 && instance.cost(node) <= left;
  });
  return ranked_by(std::move(useful), count, [&](NodeId node) {
    return for_cost ? gains_[node] / std::max(limits_->share_of(node), kNoGain) : gains_[node];
  });
}

void Chooser::fill_greedily(bool for_cost) {
  while (chosen_.size() < limits_->request.k && !run_->should_stop()) {
    const std::size_t before = chosen_.size();
    limits_->fill(chosen_, most_useful(1 + limits_->request.k / kGreedySteps, for_cost));
    if (chosen_.size() == before) return;
    for (const NodeId node : std::span(chosen_).subspan(before)) set(node, true);
    refresh();
  }
}

/// The nodes take turns to leave, and the most useful then come in.
void Chooser::swap_nodes() {
  const double most_work = work_ + kSwapPasses * static_cast<double>(saved_.size());
  for (std::size_t idle = 0; idle < chosen_.size() && work_ < most_work && !run_->should_stop();) {
    const double before = least_;
    set(chosen_.front(), false);
    chosen_.erase(chosen_.begin());
    refresh();
    fill_greedily(false);
    idle = least_ < before ? 0 : idle + 1;
    work_ += static_cast<double>(entrants_.size() + chosen_.size()) / 8;
  }
}

void Chooser::try_greedy(std::span<const NodeId> entrants) {
  entrants_ = entrants;
  for (const bool for_cost : {false, true}) {
    if (for_cost && !limits_->request.budget) return;
    hold({});
    fill_greedily(for_cost);
  }
}

std::vector<NodeId> Chooser::improve(std::span<const NodeId> entrants) {
  entrants_ = entrants;
  std::vector<NodeId> weakest_first(best_.rbegin(), best_.rend());
  hold(weakest_first);
  fill_greedily(false);
  swap_nodes();
  return best_;
}

}  // namespace seedwise::blocking
