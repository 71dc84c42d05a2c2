#include "output/text/lines.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "network/instance.hpp"
#include "output/text/wording.hpp"

namespace seedwise {
namespace {

constexpr std::size_t kHeadingWidth = 9;

std::size_t character_count(const std::string& text) {
  return std::ranges::count_if(text, [](char c) { return (c & 0xc0) != 0x80; });
}

}  // namespace

std::string entry(std::string heading, const std::string& text) {
  heading.resize(kHeadingWidth, ' ');
  return heading + text + "\n";
}

std::string entries(const std::string& heading, const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += entry(text.empty() ? heading : "", line);
  return text;
}

/// Labels come last, so that neither their length nor their script can upset the figures.
std::vector<std::string> aligned_rows(const Listing& listing, std::size_t texts) {
  if (listing.size() == 1) return {};
  std::vector<std::size_t> widths(listing[0].size() - 1);
  for (const auto& row : listing) {
    for (std::size_t i = 0; i < widths.size(); ++i) widths[i] = std::max(widths[i], character_count(printable(row[i])));
  }
  std::vector<std::string> lines;
  for (const auto& row : listing) {
    std::string& line = lines.emplace_back("  ");
    for (std::size_t i = 0; i < widths.size(); ++i) {
      const std::string cell = printable(row[i]);
      const std::string padding(widths[i] - character_count(cell), ' ');
      line += (i + texts < row.size() ? padding + cell : cell + padding) + "   ";
    }
    line += printable(row.back());
  }
  return lines;
}

std::string between_empty_lines(const std::vector<std::string>& lines) {
  std::string text = lines.empty() ? "" : "\n";
  for (const std::string& line : lines) text.append(line).append("\n");
  return text + "\n";
}

std::string listing_lines(const Listing& listing, std::size_t texts) {
  return between_empty_lines(aligned_rows(listing, texts));
}

std::string problem_entries(const Problem& problem, const std::string& shape) {
  return entry("Network", size_words(problem.network())) + shape + entry("Model", model_words(problem)) +
         (problem.instance().assumed ? entry("Caution", std::string(kAssumedWords)) : "");
}

}  // namespace seedwise
