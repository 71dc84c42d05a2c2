#include "seedwise/problem.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "models/model.hpp"
#include "models/sir.hpp"
#include "network/instance.hpp"
#include "network/probabilities.hpp"

namespace seedwise {
namespace {

/// Far enough inside the range of a double that sums, squares and ratios of amounts neither overflow nor vanish.
constexpr double kMaxValue = 1e100;
constexpr double kMinValue = 1e-100;

void check_length(std::size_t length, const Network& network, const std::string& name) {
  if (length == 0 || length == network.node_count()) return;
  throw InputError("The node attribute " + name + " has " + count_text(length, "item") + ", but the network has " +
                   count_text(network.node_count(), "node") + ".\nGive one for each node, or none.");
}

/// The nodes' values or costs, or none if all are 1.
std::vector<double> checked_amounts(const std::vector<double>& amounts, const Network& network,
                                    const std::string& name) {
  check_length(amounts.size(), network, name);
  for (NodeId node = 0; node < amounts.size(); ++node) {
    if (amounts[node] == 0 || (amounts[node] >= kMinValue && amounts[node] <= kMaxValue)) continue;
    throw InputError("Node " + in_quotes(network.label(node)) + " has the " + name + " " + number_text(amounts[node]) +
                     ".\nIt must be 0, or from " + number_text(kMinValue) + " to " + number_text(kMaxValue) + ".");
  }
  return std::ranges::all_of(amounts, [](double amount) { return amount == 1; }) ? std::vector<double>{} : amounts;
}

void set_roles(Instance& instance, const Network& network, const NodeAttributes& nodes) {
  check_length(nodes.candidate.size(), network, "candidate");
  check_length(nodes.seeded.size(), network, "seeded");
  instance.candidate_count = instance.node_count();
  if (nodes.candidate.empty() && nodes.seeded.empty()) return;
  instance.roles.assign(instance.node_count(), Instance::Role::candidate);
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    const bool seeded = !nodes.seeded.empty() && nodes.seeded[node];
    if (!seeded && (nodes.candidate.empty() || nodes.candidate[node])) continue;
    instance.roles[node] = seeded ? Instance::Role::seeded : Instance::Role::barred;
    --instance.candidate_count;
    if (seeded) instance.seeded.push_back(node);
  }
}

/// Beside a candidate of any value, what a vanishing probability carries is lost in rounding anyway. With none, it
/// could be the whole answer.
void check_spreads_can_be_told(const Instance& instance, const Network& network) {
  for (NodeId node = 0; node < instance.node_count(); ++node) {
    if (instance.is_candidate(node) && instance.seed_value(node) > 0) return;
  }
  for (NodeId node = 0; node < instance.node_count() && instance.candidate_count > 0; ++node) {
    instance.in.for_each_arc(node, [&](NodeId source, double p) {
      if (p == 0 || p >= kMinValue) return;
      throw InputError("The edge from " + in_quotes(network.label(source)) + " to " + in_quotes(network.label(node)) +
                       " has the probability " + number_text(p) + ".\nWhere no candidate has a value of its own, it " +
                       "must be 0, or at least " + number_text(kMinValue) + ".");
    });
  }
}

void set_attendance(Instance& instance, const Network& network, const ProblemOptions& options) {
  const auto check = [](double chance, const auto& name) {
    if (chance == 0 || (chance >= kMinValue && chance <= 1)) return;
    throw InputError(name() + number_text(chance) + ".\nGive a chance from 0 to 1, such as 0.7 for 70%.");
  };
  std::vector<double> chances = options.nodes.attend;
  check_length(chances.size(), network, "attend");
  for (NodeId node = 0; node < chances.size(); ++node) {
    check(chances[node], [&] { return "Node " + in_quotes(network.label(node)) + " attends with the chance "; });
  }
  if (options.attend) {
    if (!chances.empty()) throw InputError("Both --attend and the nodes' column \"attend\" are given.\nKeep one.");
    check(*options.attend, [] { return std::string("--attend is "); });
    chances.assign(instance.node_count(), *options.attend);
  }
  if (chances.empty()) return;
  for (const NodeId node : instance.seeded) chances[node] = 1;
  if (std::ranges::all_of(chances, [](double chance) { return chance == 1; })) return;
  instance.attendance = std::move(chances);
  instance.in_arcs = InArcs::other;
}

void set_groups(Instance& instance, const Network& network, const std::vector<std::string>& group) {
  constexpr std::size_t kMostGroups = 1000;
  check_length(group.size(), network, "group");
  if (group.empty()) return;
  std::map<std::string_view, NodeId> places;
  for (const std::string& name : group) {
    if (!name.empty()) places.try_emplace(name);
  }
  if (places.empty() || places.size() > kMostGroups) {
    throw InputError("The nodes are in " + count_text(places.size(), "group") +
                     ".\nGive --group a column with from 1 to 1,000 different names.");
  }
  for (auto& [name, place] : places) {
    place = static_cast<NodeId>(instance.group_names.size());
    instance.group_names.emplace_back(name);
  }
  for (const std::string& name : group) instance.groups.push_back(name.empty() ? kNoNode : places[name]);
}

/// An instance with its arcs, and nothing about its nodes yet.
Instance with_arcs(const Network& network, const ProblemOptions& options, std::vector<Note>& notes) {
  if (options.model == Model::sir) return epidemic_on(network, options, notes);
  if (options.recovery || !options.rate.empty()) {
    throw InputError(std::string(options.recovery ? "--recovery" : "--rate") +
                     " belongs to the SIR model.\nAdd --model sir, or leave it out.");
  }
  const InArcs in_arcs = spreading_model(options.model).in_arcs;
  return {options.model, in_arcs, assign_probabilities(network, options, in_arcs, notes)};
}

}  // namespace

Problem::Problem(Network network, const ProblemOptions& options) : network_(std::move(network)) {
  Instance instance = with_arcs(network_, options, notes_);
  instance.assumed = are_probabilities_assumed(network_, options);
  instance.values = checked_amounts(options.nodes.value, network_, "value");
  instance.costs = checked_amounts(options.nodes.cost, network_, "cost");
  const std::vector<double>& values = instance.values;
  instance.total_value = values.empty() ? instance.node_count() : sum_of(values);
  instance.steps = options.steps;
  if (!instance.has_delays() && std::size_t{options.steps.value_or(0)} + 1 >= instance.node_count())
    instance.steps.reset();
  set_roles(instance, network_, options.nodes);
  set_attendance(instance, network_, options);
  set_groups(instance, network_, options.nodes.group);
  check_length(options.nodes.name.size(), network_, "name");
  if (!options.nodes.name.empty())
    instance.names = std::make_shared<const std::vector<std::string>>(options.nodes.name);
  if (const auto alone = std::ranges::count(instance.groups, kNoNode); alone > 0) {
    notes_.push_back({Note::Level::warning,
                      "No group is given for " + count_text(alone, "node") + ", which no group's share counts."});
  }
  check_spreads_can_be_told(instance, network_);
  instance_ = std::make_shared<const Instance>(std::move(instance));
}

Model Problem::model() const { return instance_->model; }
double Problem::total_value() const { return instance_->total_value; }

}  // namespace seedwise
