#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "seedwise/network.hpp"
#include "seedwise/problem.hpp"

namespace seedwise {

struct ReadOptions {
  std::string format;  ///< Empty means recognise it from the content.
  /// Columns, by name or 1-based number; empty means guess. Influence runs from source to target.
  std::string source, target, prob_column;
  bool reverse = false;
  bool undirected = false;
  std::vector<std::string> null;  ///< Further marks for "no node here", such as "0".
  unsigned threads = 0;           ///< 0 means every core that the process may use.
  /// The sheet of a workbook, or the file in an archive, by name or 1-based number. Empty means the first sheet, or
  /// the one file that can be a network.
  std::string sheet;
  std::string layer;  ///< The one relation to read, where a file has several. Empty means all.
};

/// Reads a network from a file, which may be packed; "-" is standard input. Formats and limits: docs/input.md.
///
/// Throws InputError, naming the file, the line and the cause.
Network read_network(const std::filesystem::path& path, const ReadOptions& options = {});

/// Reads a table with a column of nodes and any of `value`, `cost`, `candidate`, `seeded` and `attend`. Appends its
/// guesses to `notes`, and a warning if some candidates have a cost and others none.
NodeAttributes read_nodes(const std::filesystem::path& path, const Network& network, std::vector<Note>& notes);

/// Further columns of that table, by name or number from 1, which hold text. Empty means none.
struct TextColumns {
  std::string group, name;
};
NodeAttributes read_nodes(const std::filesystem::path& path, const Network& network, std::vector<Note>& notes,
                          const TextColumns& columns);

/// Reads a list of seeds: one label a line, or a table such as `write_seeds` makes. Appends its guesses to `notes`.
std::vector<NodeId> read_seeds(const std::filesystem::path& path, const Network& network, std::vector<Note>& notes);

}  // namespace seedwise
