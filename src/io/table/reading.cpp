#include "io/table/reading.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "base/machine.hpp"
#include "base/text.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

/// Reading the file and numbering the nodes are serial, so more threads than this would only wait.
constexpr unsigned kMaxReadingThreads = 8;

bool is_zero(double weight) { return std::bit_cast<std::uint64_t>(weight) == 0; }  // So not kFaultyWeight.

bool has_zero(const BigVector<double>& weights) {
  return std::ranges::any_of(weights, [](double weight) { return is_zero(weight); });
}

}  // namespace

void WeightFaults::merge(const WeightFaults& later) {
  if (invalid.empty()) invalid = later.invalid;
  if (above_one.empty()) above_one = later.above_one;
  if (negative.empty()) negative = later.negative;
}

double WeightField::read(std::string_view text, std::uint64_t line, const TextSource& source,
                         WeightFaults& faults) const {
  const std::optional<double> weight = parse_number(text, decimal_comma);
  if (weight && *weight >= 0) {
    if (*weight > 1 && faults.above_one.empty()) {
      faults.above_one = source.at(line, "probability " + number_text(*weight) + " in " + name + " is above 1.\n" +
                                             std::string(kAdviceAboveOne));
    }
    return *weight + 0.0;  // Turns -0 into 0.
  }
  if (weight && faults.negative.empty()) {
    faults.negative = source.at(line, "some edges are negative in " + name + ", and now spread influence like the " +
                                          "others. If they stand for distrust or dislike, remove them.");
  }
  if (faults.invalid.empty()) {
    const std::string cause = text.empty() ? "the probability in " + name + " is missing, though other edges have one"
                                           : "probability " + in_quotes(text) + " in " + name + " " +
                                                 (weight ? "is negative" : number_fault(text));
    faults.invalid =
        source.at(line, cause + ".\nCorrect it, or ignore the file's weights with --prob wc or --prob 0.1.");
  }
  return kFaultyWeight;
}

Reading::Reading(TextSource& text, const ReadOptions& given)
    : source(text),
      options(given),
      workers(std::min(given.threads > 0 ? given.threads : usable_cores(), kMaxReadingThreads)),
      undirected(given.undirected) {}

NodeId Reading::node(std::string_view label, std::uint64_t line) {
  source.check_label(line, label);
  return draft.labels().intern(label);
}

void Reading::add_edge(NodeId from, NodeId to, std::string_view weight, std::uint64_t line) {
  if (options.reverse) std::swap(from, to);
  ++edges_listed;
  std::optional<double> value;
  if (from != to) {
    if (weight.empty() && first_unweighted_line_ == 0) first_unweighted_line_ = line;
    if (draft.weighted() == weight.empty()) weight_field.read("", first_unweighted_line_, source, faults);
    if (!weight.empty()) value = weight_field.read(weight, line, source, faults);
    only_ones_ &= value == 1;
  }
  draft.add_edge(from, to, value);
}

void Reading::add_both_ways(NodeId a, NodeId b, std::string_view weight, std::uint64_t line) {
  add_edge(a, b, weight, line);
  if (!undirected && a != b) {
    add_edge(b, a, weight, line);
    --edges_listed;
  }
  ++listed_both_ways;
}

void Reading::count_implied(std::uint64_t edges, std::uint64_t line) {
  const std::uint64_t limit = source.limits().implied_edges;
  implied_edges_ += std::min(edges, limit + 1);
  if (implied_edges_ <= limit) return;
  source.fail(line, "the file is past the limit of " + count_text(limit, "edge") +
                        " that it implies without listing them.\nSave it as an edge list.");
}

void Reading::check_declared(std::uint64_t count, std::uint64_t line) const {
  if (count <= Labels::kMaxNodes) return;
  source.fail(line, "the header declares " + count_text(count, "node") + ", past the limit of " +
                        count_text(Labels::kMaxNodes, "node") + ".\nCorrect the header.");
}

void Reading::add_declared(std::uint64_t first, std::uint64_t count, std::uint64_t line) {
  const NodeId named = draft.labels().size();
  if (count > named + source.limits().unlisted_nodes) {
    source.fail(line, "the header declares " + count_text(count, "node") + ", but the file names " +
                          count_text(named, "node") + ". The limit is " +
                          count_text(source.limits().unlisted_nodes, "unnamed node") + ".\nCorrect the header.");
  }
  for (std::uint64_t id = first; id < first + count && draft.labels().size() < count; ++id) {
    draft.labels().intern(std::to_string(id));
  }
  if (count > named) {
    note(line, "added " + count_text(count - named, "isolated node") +
                   " that the header declares, taking ids to run from " + std::to_string(first) + ".");
  }
}

void Reading::complete_numbers(std::uint64_t first, std::uint64_t count, std::uint64_t line) {
  check_declared(count, line);
  const std::optional<std::uint64_t> largest = largest_id();
  if (largest && *largest < first + count && (first == 0 || !draft.labels().find("0"))) {
    return add_declared(first, count, line);
  }
  compare_count(count, draft.labels().size(), "node", line);
}

std::optional<std::uint64_t> Reading::largest_id() const {
  std::uint64_t largest = 0;
  for (NodeId node = 0; node < draft.labels().size(); ++node) {
    const std::string_view label = draft.labels()[node];
    const std::optional<std::uint64_t> id = parse_count(label);
    if (!id || (label.size() > 1 && label[0] == '0')) return std::nullopt;
    largest = std::max(largest, *id);
  }
  return largest;
}

NodeId Reading::numbered_node(std::string_view id, std::uint64_t count, std::uint64_t line) {
  const std::uint64_t number = parse_count(id).value_or(0);
  if (number < 1 || number > count) {
    source.fail(line, "expected a node number from 1 to " + std::to_string(count) + ", as the header says, but found " +
                          in_quotes(id) + ".");
  }
  return draft.labels().intern(id.substr(id.find_first_not_of('0')));
}

void Reading::compare_count(std::uint64_t declared, std::uint64_t found, std::string_view noun, std::uint64_t line) {
  if (declared == found) return;
  warn(line, "the header declares " + count_text(declared, noun) + ", but the file has " + count_text(found, noun) +
                 (found < declared ? ". Check that it is complete." : "."));
}

void Reading::refuse_columns(std::string_view format, bool weights_too) const {
  const bool ends = !options.source.empty() || !options.target.empty();
  if (!ends && (!weights_too || options.prob_column.empty())) return;
  source.fail(0, "this is " + std::string(format) + ", which has no columns to choose.\nLeave out " +
                     (ends ? "--source and --target; --reverse turns the edges round." : "--prob-column."));
}

void Reading::describe(const std::string& format, const std::string& from, const std::string& to) {
  std::string packed;
  for (const Packing packing : source.packings()) {
    packed += (packed.empty() ? ", packed with " : " and ") + std::string(to_string(packing));
  }
  description_ = "read as " + format + (packed == ", packed with gzip" ? ", gzipped" : packed) + ". Influence runs ";
  if (undirected || (listed_both_ways > 0 && listed_both_ways == edges_listed)) {
    description_ += "both ways between " + from + " and " + to + ".";
    return;
  }
  description_ += options.reverse ? "from " + to + " to " + from + " (reversed)" : "from " + from + " to " + to;
  description_ +=
      listed_both_ways > 0 ? ", and both ways on " + count_text(listed_both_ways, "undirected edge") + "." : ".";
}

NetworkData Reading::finish() {
  if (!options.layer.empty() && !has_layers)
    source.fail(0, "this file has no layers to choose from.\nLeave --layer out.");
  if (draft.labels().size() == 0) {
    source.fail(0, "there is no node in this file.\nGive one edge a line, such as \"alice bob 0.5\".");
  }
  NetworkData& data = draft.data();
  const bool ties = ones_are_ties && only_ones_ && options.prob_column.empty();
  if (draft.weighted() == true && !ties) description_ += " Weights are from " + weight_field.name + ".";
  data.notes.insert(data.notes.begin(), {Note::Level::info, source.at(0, description_)});
  source.note_encoding(data.notes);
  data.name = source.name();
  data.invalid_weight = faults.invalid;
  data.weight_above_one = faults.above_one;
  if (!faults.negative.empty()) data.unweighted_caveat = faults.negative;
  const bool mirrored = undirected && !options.undirected;
  NetworkData network =
      std::move(draft).finish(undirected, workers, mirrored ? Note::Level::info : Note::Level::warning);
  if (ties) network.weights = {};
  if (is_matrix) settle_matrix(network);
  if (network.unweighted_caveat.empty() && has_zero(network.weights)) {
    network.unweighted_caveat =
        source.at(0, "some edges have the weight 0 in " + weight_field.name +
                         ", and now spread influence like the others. If 0 means that there is no tie, remove them.");
  }
  return network;
}

void Reading::settle_matrix(NetworkData& network) const {
  const Adjacency& in = *network.in;
  // Where the caller has mirrored the entries, two at one place may be one from each side.
  const bool sums = network.distinct_arcs < in.arc_count() && !options.undirected;
  if (network.weights.empty() || (!sums && !has_zero(network.weights))) return;
  Adjacency kept;
  BigVector<double> weights;
  std::uint64_t added = 0;
  network.distinct_arcs = 0;
  for (NodeId node = 0; node < in.node_count(); ++node) {
    for (ArcId arc = in.begin(node); arc < in.end(node); ++arc) {
      if (is_zero(network.weights[arc])) continue;
      const bool repeat = kept.neighbours.size() > kept.offsets.back() && kept.neighbours.back() == in.neighbours[arc];
      network.distinct_arcs += repeat ? 0 : 1;
      if (repeat && sums) {
        weights.back() = std::min(weights.back() + network.weights[arc], std::numeric_limits<double>::max());
        if (weights.back() > 1 && network.weight_above_one.empty()) {
          network.weight_above_one = source.at(0, "entries at one place add up to " + number_text(weights.back()) +
                                                      ", which is above 1.\n" + std::string(kAdviceAboveOne));
        }
        ++added;
        continue;
      }
      kept.neighbours.push_back(in.neighbours[arc]);
      weights.push_back(network.weights[arc]);
    }
    kept.offsets.push_back(kept.neighbours.size());
  }
  const std::uint64_t zeros = in.arc_count() - kept.arc_count() - added;
  const auto tell = [&](const std::string& text) { network.notes.push_back({Note::Level::info, source.at(0, text)}); };
  if (zeros > 0) tell("dropped " + count_text(zeros, "stored zero") + ": the matrix has no edge there.");
  if (added > 0) tell("added " + count_text(added, "value") + " to another at the same place in the matrix.");
  network.in = std::make_shared<const Adjacency>(std::move(kept));
  network.weights = std::move(weights);
}

void Reading::note(std::uint64_t line, const std::string& text, Note::Level level) {
  draft.data().notes.push_back({level, source.at(line, text)});
}

}  // namespace seedwise::io
