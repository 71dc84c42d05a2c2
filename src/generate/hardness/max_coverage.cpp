// A node for each set, `weight` nodes for each element, and a certain edge from a set to each node of its elements.

#include <algorithm>
#include <unordered_map>

#include "base/text.hpp"
#include "generate/hardness/parts.hpp"

namespace seedwise {
namespace hardness {
namespace {

struct SetFamily {
  std::vector<std::string> names;
  std::vector<std::string> elements;
  std::vector<std::vector<NodeId>> holders;  ///< By element, the sets that have it, each once.
  std::size_t memberships = 0;
};

SetFamily family_of(const std::vector<NamedSet>& sets) {
  SetFamily family;
  std::unordered_map<std::string_view, std::size_t> places;
  for (NodeId set = 0; set < sets.size(); ++set) {
    family.names.push_back(sets[set].name);
    for (const std::string& element : sets[set].elements) {
      const auto [found, is_new] = places.emplace(element, places.size());
      if (is_new) family.elements.push_back(element);
      if (is_new) family.holders.emplace_back();
      if (!is_new && family.holders[found->second].back() == set) continue;
      family.holders[found->second].push_back(set);
      ++family.memberships;
    }
  }
  return family;
}

/// The sets come first, and then each element's `copies` in a row.
Network coverage_network(const SetFamily& family, std::uint64_t copies) {
  NetworkBuilder builder;
  for (std::size_t set = 0; set < family.names.size(); ++set) {
    if (builder.add_node(tagged_label("set", family.names[set], set)) == set) continue;
    throw InputError("Two sets are called " + in_quotes(family.names[set]) + ".\nGive each a name of its own.");
  }
  for (std::size_t element = 0; element < family.elements.size(); ++element) {
    for (std::uint64_t copy = 1; copy <= copies; ++copy) {
      const NodeId node = builder.add_node(tagged_label("e" + std::to_string(copy), family.elements[element], element));
      for (const NodeId set : family.holders[element]) builder.add_edge(set, node, 1.0);
    }
  }
  return builder.build();
}

/// A seed on an element that is not covered stands for a set that has it, which spreads further.
Witness coverage_witness(const SetFamily& family, std::size_t k, std::uint64_t copies, std::vector<bool> chosen) {
  const auto is_covered = [&](const std::vector<NodeId>& holders) {
    return std::ranges::any_of(holders, [&](NodeId set) { return static_cast<bool>(chosen[set]); });
  };
  for (std::size_t node = family.names.size(); node < chosen.size(); ++node) {
    const std::vector<NodeId>& holders = family.holders[(node - family.names.size()) / copies];
    if (chosen[node] && !is_covered(holders)) chosen[holders[0]] = true;
  }
  Witness witness;
  for (NodeId set = 0; set < family.names.size(); ++set) {
    if (!chosen[set]) continue;
    witness.items.push_back(set);
    witness.labels.push_back(family.names[set]);
  }
  const std::size_t covered = std::ranges::count_if(family.holders, is_covered);
  witness.valid = covered == family.elements.size() && witness.items.size() <= k;
  witness.summary = "A choice of " + count_text(witness.items.size(), "set") + " that covers " +
                    std::to_string(covered) + " of " + count_text(family.elements.size(), "element") + ".";
  return witness;
}

}  // namespace
}  // namespace hardness

HardInstance max_coverage_instance(const std::vector<NamedSet>& sets, std::size_t k, const GadgetOptions& options) {
  if (sets.empty()) throw InputError("There is no set.\nGive at least one.");
  if (k > sets.size()) {
    throw InputError("-k is " + std::to_string(k) + ", but the list has only " + count_text(sets.size(), "set") + ".");
  }
  hardness::SetFamily family = hardness::family_of(sets);
  const std::uint64_t copies = hardness::nodes_per_weight(options);
  const std::size_t elements = family.elements.size();
  hardness::check_room(static_cast<double>(sets.size() + elements * copies),
                       static_cast<double>(family.memberships * copies), hardness::size_advice(options));
  HardInstance instance{
      .network = hardness::coverage_network(family, copies),
      .k = k,
      .threshold = static_cast<double>(k + elements * options.weight),
      .question = "Can " + count_text(k, "set") + " cover all " + count_text(elements, "element") + "?"};
  instance.options.prob = "1";  // The weights say the same, but look like placeholders.
  if (options.compact) {
    instance.options.nodes.value.assign(sets.size(), 1);
    instance.options.nodes.value.resize(instance.network.node_count(), static_cast<double>(options.weight));
  }
  instance.decode = [family = std::move(family), k, copies, network = instance.network](std::span<const NodeId> seeds) {
    return hardness::coverage_witness(family, k, copies, hardness::seed_flags(seeds, network));
  };
  return instance;
}

}  // namespace seedwise
