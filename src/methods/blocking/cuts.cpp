#include "methods/blocking/cuts.hpp"

#include <array>
#include <bit>
#include <cmath>

#include "coverage/knapsack.hpp"

namespace seedwise::blocking {
namespace {

constexpr std::size_t kBundlesPerStep = 4;
constexpr std::size_t kShortlistPerNode = 16;
constexpr std::size_t kLeastShortlist = 256;
/// After t steps, a fraction rises by this times the root of t for each share by which its history passes its price.
constexpr double kFractionPace = 0.5;
constexpr int kPriceHalvings = 24;
constexpr double kLeastSize = 1e-12;

}  // namespace

Cuts::Cuts(const Limits& limits, std::span<Walker> walkers, Run& run)
    : limits_(&limits),
      walkers_(walkers),
      run_(&run),
      fractions_(limits.instance->node_count()),
      loads_(fractions_.size()),
      history_(fractions_.size()),
      budget_weight_(limits.request.budget ? 0.9 : 0) {}

double Cuts::size_of(NodeId node) const {
  const double by_count = 1 / static_cast<double>(limits_->request.k);
  return std::max(std::lerp(by_count, limits_->share_of(node), budget_weight_), kLeastSize);
}

bool Cuts::add(const Wave& wave) {
  std::array<std::vector<Walker::Load>, kBundlesPerStep> loads;
  std::array<double, kBundlesPerStep> pathless{};
  for (std::size_t first = 0; first < wave.size(); first += kBundlesPerStep) {
    const std::size_t count = std::min(kBundlesPerStep, wave.size() - first);
    run_->workers().for_each(count, [&](std::size_t part, unsigned worker) {
      const Bundle& bundle = wave[first + part];
      std::vector<Walker::Load> found = std::move(loads[part]);
      found.clear();
      double value = 0;
      for (std::size_t i = 0; i < bundle.size(); ++i) value += walkers_[worker].cut(bundle[i], fractions_, found);
      pathless[part] = value;
      loads[part] = std::move(found);
    });
    if (run_->should_stop()) return false;
    for (std::size_t part = 0; part < count; ++part) {
      pathless_ += pathless[part];
      take(loads[part]);
    }
    if (first == 0 || std::has_single_bit(static_cast<std::uint64_t>(steps_))) renew_shortlist();
    move_fractions();
  }
  return true;
}

void Cuts::take(std::span<const Walker::Load> loads) {
  for (const auto [node, value] : loads) {
    if (history_[node] == 0 && value > 0 && limits_->allows(node)) loaded_.push_back(node);
    history_[node] += value;
    loads_[node] += value;
  }
}

void Cuts::start_anew() {
  pathless_ = 0;
  std::ranges::fill(loads_, 0);
}

void Cuts::renew_shortlist() {
  for (const NodeId node : shortlist_) fractions_[node] = 0;
  shortlist_ = favourites();
}

std::vector<NodeId> Cuts::favourites() const {
  return ranked_by(loaded_, kLeastShortlist + kShortlistPerNode * limits_->request.k,
                   [&](NodeId node) { return history_[node] / size_of(node); });
}

/// The price is bisected so that the fractions just fill the limits.
void Cuts::move_fractions() {
  const double pace = kFractionPace * std::sqrt(++steps_);
  std::vector<std::pair<double, double>> nodes;  // Of the shortlist: the history for its size, and the size.
  double most = 0;
  for (const NodeId node : shortlist_) {
    most = std::max(most, nodes.emplace_back(history_[node] / size_of(node), size_of(node)).first);
  }
  const auto fraction = [&](double history, double over_price) {
    return std::clamp(0.5 + pace * (history * over_price - 1), 0.0, 1.0);
  };
  double low = 0.25 / most;
  double high = 1e16 / most;
  for (int i = 0; i < kPriceHalvings; ++i) {
    const double middle = std::sqrt(low) * std::sqrt(high);
    double filled = 0;
    for (const auto& [history, size] : nodes) filled += size * fraction(history, middle);
    (filled > 1 ? high : low) = middle;
  }
  double count = 0;
  double spent = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const double each = fractions_[shortlist_[i]] = static_cast<float>(fraction(nodes[i].first, low));
    count += each / static_cast<double>(limits_->request.k);
    spent += each * limits_->share_of(shortlist_[i]);
  }
  if (limits_->request.budget)
    budget_weight_ = std::clamp(budget_weight_ + std::clamp(spent - count, -1.0, 1.0) / (10 + 10 * pace), 0.0, 1.0);
}

double Cuts::most_saved() const {
  std::vector<Item> items;
  items.reserve(loaded_.size());
  for (const NodeId node : loaded_) items.push_back({loads_[node], limits_->share_of(node)});
  return pathless_ + (items.empty() ? 0 : fill_knapsack(std::move(items), limits_->request.k).bound);
}

}  // namespace seedwise::blocking
