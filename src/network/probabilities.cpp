#include "network/probabilities.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "base/random.hpp"
#include "base/text.hpp"
#include "network/rounding.hpp"
#include "network/scheme.hpp"

namespace seedwise {
namespace {

using Kind = Scheme::Kind;

/// A sum of LT weights may pass 1 by this much through floating-point error alone.
constexpr double kSumSlack = 1e-9;

std::string place_of(const NetworkData& network) { return network.name.empty() ? "" : network.name + ": "; }

bool has_weights(const NetworkData& network) { return !network.weights.empty() || !network.invalid_weight.empty(); }

Scheme choose_scheme(const NetworkData& network, const std::string& prob, std::vector<Note>& notes) {
  Scheme scheme = Scheme::parse(prob);
  const bool weighted = has_weights(network);
  const bool has_edges = network.distinct_arcs > 0;
  const bool uses_weights = scheme.kind == Kind::weights || scheme.kind == Kind::normalize;
  if (uses_weights && !network.invalid_weight.empty()) throw InputError(network.invalid_weight);
  if (scheme.kind == Kind::weights && !network.weight_above_one.empty()) throw InputError(network.weight_above_one);
  if (scheme.kind == Kind::normalize && !weighted && has_edges) {
    throw InputError(place_of(network) + "--prob normalize needs edge weights, and none were found.\n" +
                     "Name their column with --prob-column, or use --prob wc.");
  }
  const bool guessed = scheme.kind == Kind::weights && !weighted;
  if (guessed) scheme.kind = Kind::weighted_cascade;
  notes.push_back({Note::Level::info, "Probabilities: " + scheme.describe() +
                                          (guessed                     ? ", since none were given."
                                           : weighted && !uses_weights ? ", in place of the network's weights."
                                                                       : ".")});
  if (!uses_weights && !network.unweighted_caveat.empty()) {
    notes.push_back({Note::Level::warning, network.unweighted_caveat});
  }
  const auto& offsets = network.in->offsets;
  if (guessed && has_edges &&
      std::ranges::adjacent_find(offsets, [](ArcId a, ArcId b) { return b - a > 1; }) == offsets.end()) {
    notes.push_back({Note::Level::warning,
                     "No node has more than one in-edge, so wc makes every edge certain. "
                     "Set a probability with --prob, such as --prob 0.5."});
  }
  // Gephi and others write the weight 1 on every edge of a network that has no weights.
  if (scheme.kind == Kind::weights && has_edges &&
      std::ranges::all_of(network.weights, [](double weight) { return weight == 1; })) {
    notes.push_back({Note::Level::warning,
                     "Every weight is 1, which makes every edge certain. If they are placeholders, use --prob wc or "
                     "a probability such as --prob 0.1; if not, --prob 1 says so."});
  }
  return scheme;
}

class Assigner {
 public:
  Assigner(const Network& network, const ProblemOptions& options, InArcs in_arcs, const Scheme& scheme)
      : owner_(network),
        network_(network.data()),
        in_(*network_.in),
        scheme_(scheme),
        exclusive_(in_arcs == InArcs::exclusive) {
    if (scheme.kind != Kind::trivalency && scheme.kind != Kind::uniform) return;
    // Drawing from the labels makes an edge's probability independent of the order and format of the file.
    keys_.assign(in_.node_count(), mix(options.rng + 1));
    for (NodeId node = 0; node < in_.node_count(); ++node) {
      for (const char c : network_.labels[node]) keys_[node] = mix(keys_[node] + static_cast<unsigned char>(c) + 1);
    }
  }

  Graph assign() {
    const bool shared = scheme_.kind == Kind::constant || scheme_.kind == Kind::weighted_cascade;
    const bool repeats = network_.distinct_arcs < in_.arc_count();
    if (shared && !repeats && scheme_.low > 1e-290) return by_node();
    if (scheme_.kind != Kind::weights || repeats || !weights_need_no_change()) return by_arc();
    return {network_.in, {std::make_shared<const Network>(owner_), network_.weights.data()}};
  }

  void report(std::vector<Note>& notes) const {
    if (capped_ > 0) {
      notes.push_back({Note::Level::warning, "The scale of wc is above the in-degree of " +
                                                 count_text(capped_, "node") +
                                                 "; the edges into them get probability 1."});
    }
    if (trimmed_ > 0) {
      notes.push_back(
          {Note::Level::info, "The weights into " + count_text(trimmed_, "node") +
                                  " sum to just above 1, as rounding explains; they count as summing to 1."});
    }
    if (const ArcId repeats = in_.arc_count() - network_.distinct_arcs; repeats > 0) {
      notes.push_back(
          {Note::Level::info, "Merged " + count_text(repeats, "repeated edge") + ", each a separate chance."});
    }
  }

 private:
  [[nodiscard]] bool weights_need_no_change() const {
    const double* const weights = network_.weights.data();
    for (NodeId node = 0; node < in_.node_count() && exclusive_; ++node) {
      if (std::accumulate(weights + in_.begin(node), weights + in_.end(node), 0.0) > 1) return false;
    }
    return std::ranges::all_of(network_.weights, [](double weight) { return weight > 0 && weight <= 1; });
  }

  /// Shares the network's arcs, and stores one probability a node.
  Graph by_node() {
    BigVector<double> probabilities(in_.node_count());
    for (NodeId node = 0; node < in_.node_count(); ++node) {
      probabilities[node] = shared_probability(node);
      const double sum = probabilities[node] * static_cast<double>(in_.degree(node));
      if (exclusive_ && sum > 1 + kSumSlack) refuse_sum(node, sum);
      if (exclusive_ && sum > 1) probabilities[node] /= sum;
    }
    return {network_.in, std::move(probabilities), true};
  }

  Graph by_arc() {
    Adjacency merged;
    merged.offsets.reserve(in_.offsets.size());
    merged.neighbours.reserve(network_.distinct_arcs);
    BigVector<double> probabilities;
    probabilities.reserve(network_.distinct_arcs);
    for (NodeId node = 0; node < in_.node_count(); ++node) {
      fill_row(node);
      if (exclusive_) check_row(node);
      const auto sources = in_.of(node);
      for (std::size_t i = 0; i < sources.size();) {
        const NodeId source = sources[i];
        double p = 0;
        for (; i < sources.size() && sources[i] == source; ++i) p += exclusive_ ? row_[i] : (1 - p) * row_[i];
        if (p == 0) continue;
        merged.neighbours.push_back(source);
        probabilities.push_back(std::min(p, 1.0));
      }
      merged.offsets.push_back(merged.neighbours.size());
    }
    const bool unchanged = merged.arc_count() == in_.arc_count();
    return {unchanged ? network_.in : std::make_shared<const Adjacency>(std::move(merged)), std::move(probabilities),
            false};
  }

  double shared_probability(NodeId node) {
    if (scheme_.kind == Kind::constant) return scheme_.low;
    if (in_.degree(node) == 0) return 1;
    const double p = scheme_.low / static_cast<double>(in_.degree(node));
    if (p > 1 && exclusive_) refuse_sum(node, scheme_.low);
    if (p > 1) ++capped_;
    return std::min(p, 1.0);
  }

  /// Sets `row_` to the probabilities of the node's in-edges, repeats included.
  void fill_row(NodeId node) {
    if (scheme_.kind == Kind::constant || scheme_.kind == Kind::weighted_cascade) {
      row_.assign(in_.degree(node), shared_probability(node));
    } else if (scheme_.kind == Kind::trivalency || scheme_.kind == Kind::uniform) {
      draw_row(node);
    } else {
      row_.assign(network_.weights.data() + in_.begin(node), network_.weights.data() + in_.end(node));
    }
    if (scheme_.kind != Kind::normalize || row_.empty()) return;
    divide_row(*std::ranges::max_element(row_));  // First, so that the sum cannot overflow.
    divide_row(row_sum());
  }

  void draw_row(NodeId node) {
    constexpr std::array kLevels{0.1, 0.01, 0.001};
    const auto sources = in_.of(node);
    row_.resize(sources.size());
    for (std::size_t i = 0, repeat = 0; i < sources.size(); ++i) {
      repeat = i > 0 && sources[i] == sources[i - 1] ? repeat + 1 : 0;
      const std::uint64_t bits = mix(mix(keys_[sources[i]] + repeat) + keys_[node]);
      row_[i] = scheme_.kind == Kind::trivalency ? kLevels[bits % 3]
                                                 : scheme_.low + (scheme_.high - scheme_.low) * to_unit(bits);
    }
  }

  void check_row(NodeId node) {
    const double sum = row_sum();
    if (sum > 1 + kSumSlack) {
      if (scheme_.kind != Kind::weights || sum > 1 + rounding_allowance(row_)) refuse_sum(node, sum);
      ++trimmed_;
    }
    if (sum > 1) divide_row(sum);
  }

  [[nodiscard]] double row_sum() const { return std::accumulate(row_.begin(), row_.end(), 0.0); }

  void divide_row(double divisor) {
    if (divisor == 0) return;
    for (double& p : row_) p /= divisor;
  }

  [[noreturn]] void refuse_sum(NodeId node, double sum) const {
    throw InputError(place_of(network_) + "under LT the weights into a node may sum to at most 1, but those into " +
                     in_quotes(network_.labels[node]) + " sum to " + number_text(sum) + ".\nUse " +
                     (scheme_.kind == Kind::weights ? "--prob normalize to rescale them, " : "") +
                     "--prob wc or --model ic.");
  }

  const Network& owner_;
  const NetworkData& network_;
  const Adjacency& in_;
  Scheme scheme_;
  bool exclusive_;
  std::vector<std::uint64_t> keys_;
  std::vector<double> row_;
  std::uint64_t capped_ = 0;
  std::uint64_t trimmed_ = 0;
};

}  // namespace

Graph assign_probabilities(const Network& network, const ProblemOptions& options, InArcs in_arcs,
                           std::vector<Note>& notes) {
  Assigner assigner(network, options, in_arcs, choose_scheme(network.data(), options.prob, notes));
  Graph graph = assigner.assign();
  assigner.report(notes);
  return graph;
}

bool are_probabilities_assumed(const Network& network, const ProblemOptions& options) {
  return options.prob.empty() && options.rate.empty() && !has_weights(network.data()) && network.edge_count() > 0;
}

Graph assign_rates(const Network& network, const std::string& rate, std::vector<Note>& notes) {
  const NetworkData& data = network.data();
  const Adjacency& in = *data.in;
  const bool own = rate == "weights";
  const double constant = parse_finite(rate).value_or(-1);
  if (!own && constant < 0) {
    throw InputError("--rate " + in_quotes(rate) + " is not a rate.\nGive a number of 0 or more, or a column's name.");
  }
  if (own && !data.invalid_weight.empty()) throw InputError(data.invalid_weight);
  if (own && data.weights.size() < in.arc_count()) {
    throw InputError(place_of(data) +
                     "found no rates on the edges.\nGive --rate a number, or the name of their column.");
  }
  notes.push_back({Note::Level::info, own ? "Rates of infection: the network's own."
                                          : "Rates of infection: " + number_text(constant) + " on every edge" +
                                                (has_weights(data) ? ", in place of the network's weights." : ".")});
  const ArcId repeats = in.arc_count() - data.distinct_arcs;
  if (!own && repeats == 0 && constant > 0) return {data.in, BigVector<double>(in.node_count(), constant), true};
  if (repeats > 0) {
    notes.push_back({Note::Level::info, "Merged " + count_text(repeats, "repeated edge") + ", whose rates add up."});
  }
  Adjacency merged;
  BigVector<double> rates;
  for (NodeId node = 0; node < in.node_count(); ++node) {
    for (ArcId arc = in.begin(node); arc < in.end(node);) {
      const NodeId source = in.neighbours[arc];
      double sum = 0;
      for (; arc < in.end(node) && in.neighbours[arc] == source; ++arc) sum += own ? data.weights[arc] : constant;
      if (sum == 0) continue;
      merged.neighbours.push_back(source);
      rates.push_back(sum);
    }
    merged.offsets.push_back(merged.neighbours.size());
  }
  return {std::make_shared<const Adjacency>(std::move(merged)), std::move(rates), false};
}

}  // namespace seedwise
