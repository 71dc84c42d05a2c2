// What the name of one column says. How names pair up as the ends of edges is in column_names.cpp.

#include <algorithm>

#include "base/text.hpp"
#include "io/container/members.hpp"
#include "io/table/column_names.hpp"

namespace seedwise::io {

bool is_index_name(std::string_view name) {
  const std::string plain = plain_name(name);
  return name.empty() || name == "...1" || plain.starts_with("unnamed") ||
         is_among(plain, "index level0 rowid rownames rownumber indexlevel0 edgeid eid");
}

bool is_time_name(std::string_view name) {
  return name == "t" || plain_name(name) == "createdat" ||
         has_word(name, "time timestamp timestep ts date datetime unixts hour day week");
}

std::vector<std::string> words_of_name(std::string_view name) {
  std::string spaced;
  for (const char c : name) {
    const bool capital = c >= 'A' && c <= 'Z';
    if (capital && !spaced.empty() && spaced.back() >= 'a') spaced += ' ';
    spaced += capital || (c >= 'a' && c <= 'z') ? c : ' ';
  }
  std::vector<std::string> words;
  for (const std::string_view word : words_of(spaced)) words.push_back(lower_case(word));
  return words;
}

bool has_word(std::string_view name, std::string_view words) {
  return std::ranges::any_of(words_of_name(name), [&](const std::string& word) { return is_among(word, words); });
}

int weight_rank(std::string_view name) {
  const std::string plain = plain_name(name);
  if (is_among(plain, "p prob probs proba activationprob") || plain.find("probability") != std::string::npos) return 2;
  return is_among(plain, "weight weights wt edgeweight weightfloat weightdouble") ? 1 : 0;
}

std::size_t weight_by_name(const SampleRow& header) {
  const auto best = std::ranges::max_element(header.cells, {}, weight_rank);
  return best == header.cells.end() || weight_rank(*best) == 0 ? kNoColumn : best - header.cells.begin();
}

std::size_t column_named(const SampleRow& header, std::string_view name) {
  auto found = std::ranges::find(header.cells, name);
  const std::string plain = plain_name(name);
  if (found == header.cells.end() && !plain.empty()) found = std::ranges::find(header.cells, plain, plain_name);
  return found == header.cells.end() ? kNoColumn : found - header.cells.begin();
}

std::string list_of_cells(const SampleRow& row) { return list_of_names(row.cells); }

}  // namespace seedwise::io
