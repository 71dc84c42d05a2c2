#pragma once

#include <cstddef>
#include <cstdint>

namespace seedwise::io {

/// What a file may ask of us. Each is far above real files, and keeps a damaged one from taking all memory or time.
struct ReadLimits {
  std::size_t line_bytes = std::size_t{64} << 20;  ///< A line or row; Newick, GML and XML may be one long line.
  std::size_t label_bytes = std::size_t{64} << 10;
  std::size_t fields = 10'000'000;  ///< In one row.
  std::size_t newick_depth = 10'000'000;
  std::size_t markup_depth = 10'000;          ///< XML elements, and GML and JSON lists.
  std::size_t subgraph_depth = 200;           ///< In DOT, whose reader recurses.
  std::uint64_t unlisted_nodes = 20'000'000;  ///< Nodes with no name: those a header adds, or in Newick.
  /// Edges that are not written one by one: those between DOT's groups of nodes, and KONECT's counted repeats.
  std::uint64_t implied_edges = 20'000'000;
  /// Each layer of packing may unpack to this many bytes, plus `unpacked_ratio` times what was read of the file.
  std::uint64_t unpacked_bytes = std::uint64_t{64} << 20;
  std::uint64_t unpacked_ratio = 200;
  std::size_t packings = 4;      ///< One inside another; `.tar.gz` is two.
  std::size_t members = 10'000;  ///< Of an archive.
  /// What has to be in memory whole: an archive that comes through a pipe, a zip file inside other packing, and a
  /// workbook's sheet and strings as text.
  std::size_t held_bytes = std::size_t{256} << 20;

  /// No limits, but sizes that tests shrink to reach the seams: text is read in blocks, and guesses rest on a sample.
  std::size_t block_bytes = std::size_t{128} << 10;
  std::size_t sample_rows = 1000;
};

}  // namespace seedwise::io
