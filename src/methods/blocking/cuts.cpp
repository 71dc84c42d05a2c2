#include "methods/blocking/cuts.hpp"

#include <array>
#include <cmath>

#include "coverage/knapsack.hpp"

namespace seedwise::blocking {
namespace {

constexpr std::size_t kBundlesPerStep = 4;
constexpr std::size_t kShortlistPerNode = 16;
constexpr std::size_t kLeastShortlist = 256;
/// After t steps, a fraction rises by this times the root of t for each share by which its history passes its price.
constexpr double kFractionPace = 0.5;
/// The shortlist is renewed whenever the steps have grown by this factor.
constexpr double kRenewalGrowth = 1.25;
constexpr int kPriceHalvings = 24;
constexpr double kLeastSize = 1e-12;

}  // namespace

Cuts::Cuts(const Limits& limits, double range, std::span<Walker> walkers, Run& run)
    : limits_(&limits),
      walkers_(walkers),
      run_(&run),
      fractions_(limits.instance->node_count()),
      loads_(fractions_.size()),
      history_(fractions_.size()),
      sizes_(range),
      budget_weight_(limits.request.budget ? 0.9 : 0) {}

double Cuts::size_of(NodeId node) const {
  const double by_count = 1 / static_cast<double>(limits_->request.k);
  return std::max(std::lerp(by_count, limits_->share_of(node), budget_weight_), kLeastSize);
}

bool Cuts::cut(const Wave& wave, bool counts) {
  std::array<Part, kBundlesPerStep> parts;
  for (std::size_t first = 0; first < wave.size(); first += kBundlesPerStep) {
    const std::size_t count = std::min(kBundlesPerStep, wave.size() - first);
    run_->workers().for_each(count, [&](std::size_t number, unsigned worker) {
      const Bundle& bundle = wave[first + number];
      Part& part = parts[number];
      part.loads.clear();
      part.values.clear();
      part.pathless = 0;
      for (std::size_t i = 0; i < bundle.size(); ++i) {
        part.values.push_back(walkers_[worker].whole_value(bundle[i]));
        if (limits_->request.k > 0) part.pathless += walkers_[worker].cut(bundle[i], fractions_, part.loads);
      }
    });
    if (run_->should_stop()) return false;
    for (const Part& part : std::span(parts).first(count)) take(part, counts);
    if (limits_->request.k == 0) continue;
    if (steps_ >= next_renewal_) renew_shortlist();
    move_fractions();
  }
  return true;
}

void Cuts::take(const Part& part, bool counts) {
  for (const auto [node, value] : part.loads) {
    if (history_[node] == 0 && value > 0 && limits_->allows(node)) loaded_.push_back(node);
    history_[node] += value;
    if (counts) loads_[node] += value;
  }
  if (!counts) return;
  pathless_ += part.pathless;
  for (const double value : part.values) sizes_.add(value);
}

void Cuts::renew_shortlist() {
  for (const NodeId node : shortlist_) fractions_[node] = 0;
  shortlist_ = favourites();
  next_renewal_ = kRenewalGrowth * steps_;
}

std::vector<NodeId> Cuts::favourites() const {
  return ranked_by(loaded_, kLeastShortlist + kShortlistPerNode * limits_->request.k,
                   [&](NodeId node) { return history_[node] / size_of(node); });
}

std::span<const NodeId> Cuts::leading(std::span<const NodeId> favourites, double times) const {
  std::size_t count = 0;
  for (; count < favourites.size() && times > 0; ++count) times -= size_of(favourites[count]);
  return favourites.first(count);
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
  const double loads = items.empty() ? 0 : fill_knapsack(std::move(items), limits_->request.k).bound;
  return std::min(pathless_ + loads, sizes_.total());
}

Cuts::Bounds Cuts::bounds(double saving_delta, double left_delta) const {
  const double saved = most_saved();
  return {saved / sizes_.count(), sizes_.most_expected(saved, saving_delta),
          sizes_.least_expected(sizes_.total() - saved, left_delta)};
}

}  // namespace seedwise::blocking
