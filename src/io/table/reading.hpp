#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/text/text_source.hpp"
#include "network/draft.hpp"
#include "seedwise/read.hpp"

namespace seedwise::io {

/// The first faults among a file's weights, as whole messages. They become errors only if the weights get used.
struct WeightFaults {
  std::string invalid;
  std::string above_one;
  std::string negative;  ///< A warning for when they are not used.

  void merge(const WeightFaults& later);
};

/// Where a file keeps its weights.
struct WeightField {
  std::string name;  ///< For messages: `column "p"`, `the value`.
  bool decimal_comma = false;

  /// The weight that `text` spells, which may be empty. Records any fault, and gives kFaultyWeight for what is no
  /// weight.
  double read(std::string_view text, std::uint64_t line, const TextSource& source, WeightFaults& faults) const;
};

/// One network being read: what every format's reader works with.
class Reading {
 public:
  Reading(TextSource& text, const ReadOptions& given);

  /// The node with this label, which is added if it is new.
  NodeId node(std::string_view label, std::uint64_t line);
  /// The same for a format whose nodes are the numbers from 1 to `count`. Throws InputError at any other.
  NodeId numbered_node(std::string_view id, std::uint64_t count, std::uint64_t line);
  /// Adds an edge, turned round if the caller asked for that. `weight` is as written; an empty one is a fault if
  /// other edges have one.
  void add_edge(NodeId from, NodeId to, std::string_view weight, std::uint64_t line);
  /// Adds an edge that the file marks as going both ways.
  void add_both_ways(NodeId a, NodeId b, std::string_view weight, std::uint64_t line);

  /// Throws InputError if the file has implied this many further edges, without listing them, and is past the limit.
  void count_implied(std::uint64_t edges, std::uint64_t line);

  /// Throws InputError if a header declares more nodes than a network can have.
  void check_declared(std::uint64_t count, std::uint64_t line) const;

  /// Adds those of the nodes numbered from `first`, `count` in all, that no line has named.
  void add_declared(std::uint64_t first, std::uint64_t count, std::uint64_t line);
  /// The same if all labels are such numbers; otherwise it only compares their count.
  void complete_numbers(std::uint64_t first, std::uint64_t count, std::uint64_t line);
  /// The largest label, if all are plain whole numbers.
  [[nodiscard]] std::optional<std::uint64_t> largest_id() const;
  /// Warns if a header's count of edges or entries is not what the body has.
  void compare_count(std::uint64_t declared, std::uint64_t found, std::string_view noun, std::uint64_t line);
  /// Throws InputError if the caller named a column, of which this format has none.
  void refuse_columns(std::string_view format, bool weights_too) const;

  /// Says what the file is, and how influence runs in it before the caller's `reverse` and `undirected`.
  void describe(const std::string& format, const std::string& from, const std::string& to);
  void note(std::uint64_t line, const std::string& text, Note::Level level = Note::Level::info);
  void warn(std::uint64_t line, const std::string& text) { note(line, text, Note::Level::warning); }

  /// Groups the edges. Throws InputError if there is no node.
  NetworkData finish();

  TextSource& source;
  const ReadOptions& options;
  Workers workers;
  NetworkDraft draft;
  WeightField weight_field{"the file"};
  WeightFaults faults;
  bool undirected;  ///< Whether the caller or the file says so of every edge.
  /// Whether the edges are a matrix's entries: those at one place add up, and a 0 is no edge.
  bool is_matrix = false;
  bool ones_are_ties = false;  ///< Whether weights that are all 1 only say where the edges are.
  bool has_layers = false;     ///< Whether the reader has honoured the caller's `layer`.
  std::uint64_t edges_listed = 0;
  std::uint64_t listed_both_ways = 0;  ///< Those of them that the file marks as undirected, one by one.

 private:
  void settle_matrix(NetworkData& network) const;

  std::string description_;
  std::uint64_t implied_edges_ = 0;
  bool only_ones_ = true;
  std::uint64_t first_unweighted_line_ = 0;
};

}  // namespace seedwise::io
