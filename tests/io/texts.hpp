#pragma once

#include <string>
#include <string_view>

#include "io/container/limits.hpp"
#include "seedwise/read.hpp"

namespace seedwise::testing {

/// Reads `text` as if it were a file named "f".
Network network_in(std::string text, const ReadOptions& options = {}, const io::ReadLimits& limits = {});

/// The edges and then the isolated nodes, each sorted: "a>b:0.5 b>c:1 z".
std::string summary_of(const Network& network);

/// A text, and what must come of reading it.
struct Example {
  std::string text;
  std::string expected;  ///< The summary; or, after a "!", a part of the error.
  std::string warning;   ///< A part of the warnings; empty if there must be none.
  ReadOptions options;
};

/// Reads each example in large and in tiny blocks. A deferred fault of the weights counts as a warning.
void expect_examples(std::initializer_list<Example> examples, io::ReadLimits limits = {});

std::string notes_of(const std::vector<Note>& notes, Note::Level level);
bool contains(std::string_view text, std::string_view part);
std::string repeated(std::string_view text, std::size_t times);
std::string gzipped(std::string_view text);

}  // namespace seedwise::testing
