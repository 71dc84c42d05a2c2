#include "io/table/named_nodes.hpp"

#include <utility>

#include "base/text.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {

NamedNodes::Entry& NamedNodes::entry(NodeId node) {
  if (node >= entries_.size()) entries_.resize(std::size_t{node} + 1);
  return entries_[node];
}

NodeId NamedNodes::declare(std::string_view id, std::uint64_t line) {
  const NodeId node = reading_.node(id, line);
  Entry& known = entry(node);
  if (known.declared) {
    reading_.source.fail(line, "the node " + in_quotes(id) + " is declared on line " + std::to_string(known.line) +
                                   " already.\nGive each node an id of its own.");
  }
  known.line = line;
  known.declared = true;
  return node;
}

NodeId NamedNodes::refer(std::string_view id, std::uint64_t line) {
  const NodeId node = reading_.node(id, line);
  if (node >= entries_.size()) entry(node).line = line;
  return node;
}

void NamedNodes::set_name(NodeId node, std::string_view name, std::uint64_t line) {
  reading_.source.check_label(line, name);
  if (!name.empty()) entry(node).name = names_.intern(name);
}

void NamedNodes::check_references() const {
  for (NodeId node = 0; node < entries_.size(); ++node) {
    if (entries_[node].declared) continue;
    reading_.source.fail(entries_[node].line, "an edge refers to " + in_quotes(reading_.draft.labels()[node]) +
                                                  ", but no node has that id.\nDeclare the node, or correct the edge.");
  }
}

void NamedNodes::apply_names(std::string_view attribute) {
  if (names_.size() == 0) return;
  const Labels& ids = reading_.draft.labels();
  Labels labels;
  for (NodeId node = 0; node < ids.size(); ++node) {
    const bool named = node < entries_.size() && entries_[node].name != kNoNode;
    const std::string_view label = named ? names_[entries_[node].name] : ids[node];
    if (labels.intern(label) == node) continue;
    return reading_.note(0, "the labels are the nodes' ids, since two nodes have the name " + in_quotes(label) + ".");
  }
  reading_.draft.relabel(std::move(labels));
  reading_.note(0, "the labels are the nodes' names" +
                       (attribute.empty() ? "" : " in the attribute " + in_quotes(attribute)) + ", not their ids.");
}

void NamedNodes::see_attribute(std::string_view name, std::string_view value) {
  const std::string word = lower_case(name.substr(0, 6));
  if ((word != "cost" && word != "value") || !is_numeric(value)) return;
  if (std::exchange(word == "cost" ? saw_cost_ : saw_value_, true)) return;
  // Many files keep a node's group under "value".
  reading_.note(0,
                "the nodes' attribute " + in_quotes(name) + " is not used. To use it, give it in a table with --nodes.",
                word == "cost" ? Note::Level::warning : Note::Level::info);
}

}  // namespace seedwise::io
