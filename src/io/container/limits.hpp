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
  std::size_t markup_depth = 10'000;          ///< GraphML elements and GML lists.
  std::uint64_t unlisted_nodes = 20'000'000;  ///< Nodes with no name: those a header adds, or in Newick.
  /// A gzip file may unpack to this many bytes, plus `gzip_ratio` times its own size.
  std::uint64_t gzip_bytes = std::uint64_t{64} << 20;
  std::uint64_t gzip_ratio = 200;

  /// No limits, but sizes that tests shrink to reach the seams: text is read in blocks, and guesses rest on a sample.
  std::size_t block_bytes = std::size_t{128} << 10;
  std::size_t sample_rows = 1000;
};

}  // namespace seedwise::io
