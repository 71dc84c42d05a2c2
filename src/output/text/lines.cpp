#include "output/text/lines.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "network/instance.hpp"
#include "output/text/wording.hpp"

namespace seedwise {
namespace {

constexpr std::size_t kHeadingWidth = 9;

std::string right_aligned(const std::string& text, std::size_t width) {
  return std::string(width - std::min(width, text.size()), ' ') + text;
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

/// Labels come last, so that neither their length nor their script can upset the columns.
std::vector<std::string> aligned_rows(const Listing& listing) {
  if (listing.size() == 1) return {};
  std::vector<std::size_t> widths(listing[0].size() - 1);
  for (const auto& row : listing) {
    for (std::size_t i = 0; i < widths.size(); ++i) widths[i] = std::max(widths[i], row[i].size() + (i == 0 ? 2 : 3));
  }
  std::vector<std::string> lines;
  for (const auto& row : listing) {
    std::string& text = lines.emplace_back();
    for (std::size_t i = 0; i < widths.size(); ++i) text += right_aligned(row[i], widths[i]);
    text += "   " + printable(row.back());
  }
  return lines;
}

std::string between_empty_lines(const std::vector<std::string>& lines) {
  std::string text = lines.empty() ? "" : "\n";
  for (const std::string& line : lines) text.append(line).append("\n");
  return text + "\n";
}

std::string listing_lines(const Listing& listing) { return between_empty_lines(aligned_rows(listing)); }

std::string problem_entries(const Problem& problem, const std::string& shape) {
  return entry("Network", size_words(problem.network())) + shape + entry("Model", model_words(problem)) +
         (problem.instance().assumed ? entry("Caution", std::string(kAssumedWords)) : "");
}

}  // namespace seedwise
