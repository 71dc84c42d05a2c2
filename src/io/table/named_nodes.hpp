#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/table/reading.hpp"

namespace seedwise::io {

/// The nodes of a format that declares each by an id, refers to it by that id, and may also give it a name.
///
/// While reading, a node's label is its id. An edge may come before the nodes that it joins.
class NamedNodes {
 public:
  explicit NamedNodes(Reading& reading) : reading_(reading) {}

  /// Throws InputError if the id is declared already.
  NodeId declare(std::string_view id, std::uint64_t line);
  NodeId refer(std::string_view id, std::uint64_t line);
  void set_name(NodeId node, std::string_view name, std::uint64_t line);

  /// Throws InputError if an edge refers to an id that was never declared.
  void check_references() const;
  /// Makes the names the labels, if that keeps the nodes apart; a node with no name keeps its id. Notes the choice.
  /// `attribute` is where the names came from, if the format has a choice.
  void apply_names(std::string_view attribute = "");
  /// Warns once if nodes have a numeric attribute of this name that `--nodes` would use, since this reader does not.
  void see_attribute(std::string_view name, std::string_view value);

 private:
  struct Entry {
    std::uint64_t line = 0;  // Of the declaration, or else of the first reference.
    NodeId name = kNoNode;   // In `names_`.
    bool declared = false;
  };

  Entry& entry(NodeId node);

  Reading& reading_;
  std::vector<Entry> entries_;
  Labels names_;
  bool saw_cost_ = false;
  bool saw_value_ = false;
};

}  // namespace seedwise::io
