#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/table/edge_layout.hpp"
#include "io/table/reading.hpp"

namespace seedwise::io {

/// A block of a table's rows, parsed as far as is possible without the other blocks. Reusable.
class EdgeBlock {
 public:
  EdgeBlock(const EdgeLayout& layout, Reading& reading);

  /// Consumes the next whole rows of the source. Returns false if there are none.
  bool take();
  /// Touches nothing shared, so blocks can be parsed side by side. Throws InputError.
  void parse();
  /// Numbers the nodes and adds the edges to the reading. Blocks must do so one at a time, in order.
  void commit(OddRows& odd);

 private:
  void parse_plain_lines();
  const char* read_plain_text(const char* at, LabelKey& key) const;
  void parse_row();
  void push_lone(const std::optional<LabelKey>& key, bool missing);
  void note_root(const LabelKey& key);
  void check_row() const;
  void parse_lists();
  void push_edge(const LabelKey& left, const LabelKey& right);
  std::optional<LabelKey> key_of(const NodeColumn& column, std::string_view label, bool& missing) const;
  [[nodiscard]] std::string_view weight_text() const;
  [[nodiscard]] bool is_undirected() const;
  void push(const LabelKey& first, const LabelKey& second, double weight);

  const EdgeLayout& layout_;
  Reading& reading_;
  const NodeColumn& left_;  // The two columns in the file's order, which is the order in which nodes are numbered.
  const NodeColumn& right_;
  bool weighted_;
  bool lists_;  // Whether a row may name several nodes at one end.
  bool plain_;  // Whether a line of two plain labels, and a weight if there is one, needs no further look.

  std::string text_;
  std::optional<Rows> rows_;
  BigVector<LabelKey> keys_;  // Left and right in turn. A node with no edge is at both ends.
  std::size_t key_count_ = 0;
  BigVector<double> weights_;
  std::vector<std::size_t> edgeless_;  // Indices into `keys_`.
  BigVector<NodeId> nodes_;
  WeightFaults faults_;
  OddRows odd_;
  std::uint64_t both_ways_ = 0;
  std::uint64_t mirrored_ = 0;
};

/// Reads the rest of the source as rows of edges, on the reading's threads. The result, and which error is thrown
/// if there are several, do not depend on their number.
OddRows read_edge_rows(const EdgeLayout& layout, Reading& reading);

/// Tells of each sort of odd row. In a `keyed` table, with a row a node, a missing pointer is no cause for a warning.
void note_odd_rows(const OddRows& odd, bool keyed, Reading& reading);

}  // namespace seedwise::io
