#include "io/text/csv_cell.hpp"

#include "base/text.hpp"
#include "io/text/rows.hpp"

namespace seedwise::io {
namespace {

/// Apostrophes already in front count too, so that adding one can be undone.
bool needs_apostrophe(std::string_view label) {
  const std::size_t first = label.find_first_not_of("' \n");
  return first != std::string_view::npos && std::string_view("=+-@\t\r").find(label[first]) != std::string_view::npos &&
         !parse_finite(label);
}

}  // namespace

std::string csv_cell(std::string_view label) {
  const bool guarded = needs_apostrophe(label);
  const bool plain = !guarded && !label.empty() && trimmed(label) == label &&
                     label.find_first_of("\",;|\t\r\n#%") == std::string_view::npos && !label.starts_with("//");
  if (plain) return std::string(label);
  std::string cell = guarded ? "\"'" : "\"";
  for (const char c : label) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

std::optional<NodeId> node_in_cell(std::string_view cell, const Network& network) {
  if (cell.starts_with('\'') && needs_apostrophe(cell.substr(1))) {
    if (const std::optional<NodeId> node = network.find(cell.substr(1))) return node;
  }
  return network.find(cell);
}

}  // namespace seedwise::io
