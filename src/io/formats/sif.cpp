// Cytoscape's simple interaction format: a node, a type of interaction, and one or more nodes. Tabs separate them if
// there are any, and else spaces. An interaction that is repeated counts once.

#include <algorithm>
#include <set>
#include <unordered_set>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/table/column_names.hpp"
#include "io/table/edge_attributes.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

std::vector<std::string_view> sif_fields(std::string_view line, bool tabs) {
  if (!tabs) return words_of(line);
  std::vector<std::string_view> fields;
  for (; !line.empty(); line.remove_prefix(std::min(line.find('\t'), line.size() - 1) + 1)) {
    if (const std::string_view field = trimmed(line.substr(0, line.find('\t'))); !field.empty())
      fields.push_back(field);
  }
  return fields;
}

bool is_usual_interaction(std::string_view type) {
  return is_among(type,
                  "pp pd pr rc cr gl pm mp interacts interacts-with activates inhibits -> --> <- <-- -- <-> =>") ||
         type == "interacts with";
}

}  // namespace

// The evidence is a second field with few values, none of them a node, between two fields that have nodes in common.
bool looks_like_sif(std::string_view start) {
  constexpr std::size_t kLines = 1000;
  const bool tabs = start.find('\t') != std::string_view::npos;
  if (start.size() >= kStartBytes) start = start.substr(0, start.rfind('\n') + 1);
  std::set<std::string_view> sources, types, targets;
  std::size_t rows = 0;
  for (std::string_view line; rows < kLines && !(line = take_content_line(start, "#%")).empty();) {
    const std::vector<std::string_view> fields = sif_fields(line, tabs);
    if (fields.size() == 2 || (!tabs && line.find_first_of(",;\"") != std::string_view::npos)) return false;
    if (fields.size() < 2) continue;
    if (is_numeric(fields[1]) || fields[0].starts_with('"')) return false;
    if (rows++ == 0 && !ends_by_name({{fields.begin(), fields.end()}}, {}).empty()) return false;
    sources.insert(fields[0]);
    types.insert(fields[1]);
    targets.insert(fields.begin() + 2, fields.end());
  }
  const auto is_target = [&](std::string_view word) { return targets.contains(word); };
  const auto is_node = [&](std::string_view word) { return sources.contains(word) || is_target(word); };
  const auto is_weight = [](std::string_view word) {
    return word.starts_with('{') || (is_numeric(word) && !parse_count(word));
  };
  if (rows == 0 || std::ranges::any_of(types, is_node)) return false;
  if (std::ranges::any_of(targets, is_weight) && std::ranges::none_of(sources, is_target)) return false;
  if (std::ranges::all_of(types, is_usual_interaction)) return true;
  const auto shared = static_cast<std::size_t>(std::ranges::count_if(sources, is_target));
  return 2 * types.size() <= rows && types.size() < targets.size() &&
         10 * shared > std::min(sources.size(), targets.size()) && std::ranges::none_of(targets, is_numeric);
}

bool is_shaped_like_sif(std::string_view start) {
  const bool tabs = start.find('\t') != std::string_view::npos;
  const std::vector<std::string_view> fields = sif_fields(take_content_line(start, "#%"), tabs);
  if (fields.size() < 3) return fields.size() == 1 && fields[0].find_first_of(",;") == std::string_view::npos;
  return (is_numeric(fields[1]) || !is_numeric(fields[2]) || is_numeric(fields[0])) &&
         ends_by_name({{fields.begin(), fields.end()}}, {}).empty();
}

NetworkData read_sif(Reading& reading) {
  reading.refuse_columns("a Cytoscape SIF file", true);
  TextSource& source = reading.source;
  const bool tabs = source.peek(kStartBytes).substr(0, kStartBytes).find('\t') != std::string_view::npos;
  Layers layers(reading);
  Labels types;
  std::vector<std::unordered_set<std::uint64_t>> seen;  // By type.
  std::uint64_t repeats = 0;
  while (const std::optional<std::string_view> text = source.next_line()) {
    const std::uint64_t line = source.line() - 1;
    const std::vector<std::string_view> fields = sif_fields(trimmed(*text), tabs);
    if (fields.empty() || fields[0][0] == '#' || fields[0][0] == '%') continue;
    if (fields.size() == 2) {
      source.fail(line, "expected a node, a type of interaction and its partners, as SIF has them, but found " +
                            in_quotes(*text) + ".\nIf the file is a list of edges, use --format edgelist.");
    }
    const NodeId node = reading.node(fields[0], line);
    for (std::size_t i = 2; i < fields.size(); ++i) {
      const NodeId partner = reading.node(fields[i], line);
      const NodeId type = types.intern(fields[1]);
      seen.resize(types.size());
      if (!layers.wants(fields[1])) continue;
      if (!seen[type].insert(EdgeRun::pack(node, partner)).second) {
        ++repeats;
      } else if (is_among(fields[1], "-- <->")) {
        reading.add_both_ways(node, partner, "", line);
      } else {
        fields[1].starts_with("<-") ? reading.add_edge(partner, node, "", line)
                                    : reading.add_edge(node, partner, "", line);
      }
    }
  }
  const bool signs = types.find("-1") || types.find("inhibits") || types.find("inhibition");
  layers.finish(signs ? Note::Level::warning : Note::Level::info);
  const bool named = !reading.options.format.empty() || lower_case(source.name()).find(".sif") != std::string::npos;
  if (!named && types.size() > 0 && !is_usual_interaction(types[0])) {
    reading.warn(0, "took the second field, such as " + in_quotes(types[0]) +
                        ", for a type of interaction. Say so with --format sif; if it is a node, use --format edgelist "
                        "or --format adjacency.");
  }
  if (repeats > 0) reading.note(0, "ignored " + count_text(repeats, "repeated interaction") + ", as SIF has it.");
  if (reading.listed_both_ways == 0 && !reading.undirected && !types.find("->")) {
    reading.note(0, "SIF does not say which types of interaction have a direction. If none has, use --undirected.");
  }
  reading.describe("Cytoscape's SIF", "a line's first node", "those after the type");
  return reading.finish();
}

}  // namespace seedwise::io
