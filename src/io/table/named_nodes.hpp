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
  void apply_names();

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
};

/// How well an edge attribute of this name serves as the weight, given the caller's choice; 0 if not at all.
int attribute_rank(std::string_view name, const ReadOptions& options);

/// Throws InputError if the caller chose an attribute and no edge had it.
void check_chosen_attribute(bool found, const Reading& reading);

}  // namespace seedwise::io
