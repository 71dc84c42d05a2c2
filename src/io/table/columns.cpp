#include "io/table/columns.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

/// Whether whole numbers rise by the ticks of a clock, as those of contact sensors do.
bool ticks(const ColumnProfile& column) {
  constexpr std::uint64_t kShortestTick = 10;
  return column.sorted && column.values.size() >= 3 && column.step >= kShortestTick;
}

/// With no header, a first column is passed over only if it is plainly something else, and the next two plainly nodes.
ChosenEnds ends_by_values(const Columns& columns, Reading& reading) {
  constexpr double kKin = 0.2;
  const TableProfile& profile = columns.profile;
  const ChosenEnds first_two{{}, true};
  if (columns.width < 3 || profile[2].filled < profile[1].filled || profile[2].fractions > 0) return first_two;
  const bool kin = profile[2].values.size() >= 2 && profile.kinship(1, 2) >= kKin &&
                   profile.kinship(1, 2) > 2 * profile.kinship(0, 1);
  const bool words =
      profile[1].numbers + profile[2].numbers == 0 && profile.shared(1, 2) > 0 && profile.shared(0, 1) == 0;
  const bool times = profile[0].is_time() && !profile[1].is_time();
  const auto on_tick = [&](std::string_view id) { return parse_count(id).value_or(1) % profile[0].step == 0; };
  const bool clock = ticks(profile[0]) && !std::ranges::all_of(profile[1].values, on_tick);
  if ((times && (profile[0].dates > 0 || words || (kin && profile[0].sorted))) || (clock && (kin || words))) {
    if (clock && !reading.undirected && profile[1].all(profile[1].wholes)) {
      reading.undirected = true;
      reading.note(0,
                   "took the rows for contacts `t i j`, which go both ways. For one way, use --source 2 --target 3.");
    }
    return {{1, 2}, true, true};
  }
  const bool apart = words || (kin && profile.shared(0, 1) + profile.shared(0, 2) == 0 && columns.width > 3);
  if (!profile[0].counts_rows() || !apart || columns.body.size() < 3) return first_two;
  reading.warn(0, "took column 1 for the rows' numbers. If it holds nodes, use --source 1 --target 2.");
  return {{1, 2}, true};
}

/// Under a header with no usual names, the ends are the first two columns that are nothing else.
ChosenEnds ends_by_elimination(const Columns& columns, Reading& reading) {
  const SampleRow& header = *columns.top.header;
  const TableProfile& profile = columns.profile;
  const std::size_t weight = weight_by_name(header);
  if (plain_name(header[0]) == "id" && is_among(plain_name(header[1]), "label name") && profile[0].is_distinct()) {
    reading.source.fail(header.line, "this looks like a table of nodes, with the columns " + list_of_cells(header) +
                                         ".\nGive the file of edges here, and this one with --nodes. If each row is "
                                         "an edge, name its columns with --source and --target.");
  }
  std::size_t first = 0;
  while (first + 2 < columns.width && columns.is_index(first)) ++first;
  if (first + 2 < columns.width && profile[first].counts_rows() && profile.shared(first, first + 1) == 0 &&
      profile.shared(first + 1, first + 2) > 0 && profile[first + 2].numbers == 0) {
    ++first;
  }
  std::vector<std::size_t> open;
  for (std::size_t column = first; column < std::min(columns.width, kProfiledColumns); ++column) {
    const bool timed = columns.is_time(column) && (is_time_name(header[column]) || profile[column].dates > 0);
    const bool other = column == weight || timed || profile[column].all(profile[column].directions);
    if (!other || (column != weight && columns.width == first + 2)) open.push_back(column);
  }
  if (open.size() < 2 || (open.size() > 2 && columns.width > first + 3) || weight < open[1]) {
    reading.source.fail(header.line, "cannot tell which of the columns " + list_of_cells(header) +
                                         " hold the edges.\nName them with --source and --target.");
  }
  const bool numbered = header[open[0]] == "0" && header[open[1]] == "1";
  const bool doubtful = open.size() > 2 && !numbered && reading.options.prob_column.empty();
  reading.note(header.line,
               "the header has no usual names, so " + columns.name_of(open[0]) + " and " + columns.name_of(open[1]) +
                   " were taken. Choose others with --source, --target and --prob-column.",
               doubtful ? Note::Level::warning : Note::Level::info);
  return {{open[0], open[1]}, true, open[0] > first};
}

ChosenEnds guess_ends(const std::vector<EndColumns>& found, const Columns& columns, Reading& reading) {
  if (!columns.top.header) return ends_by_values(columns, reading);
  if (found.empty()) return ends_by_elimination(columns, reading);
  const std::uint64_t line = columns.top.header->line;
  const EndColumns& ends = found[0];
  if (found.size() > 1) {
    reading.warn(line, "the edges could also run from " + columns.name_of(found[1].source) + " to " +
                           columns.name_of(found[1].target) + ". Choose with --source and --target.");
  } else if (ends.more_targets > 0) {
    reading.warn(line, "took " + columns.name_of(ends.target) + " and the " + count_text(ends.more_targets, "column") +
                           " after it for nodes that each row's " + columns.name_of(ends.source) +
                           " nominates. If influence runs from those who are named, use --reverse.");
  } else if (ends.kind == EndColumns::Kind::edges && !ends.both_named && ends.source > ends.target) {
    reading.warn(line, "guessed the direction from one name: from " + columns.name_of(ends.source) + " to " +
                           columns.name_of(ends.target) + ". Say so with --source and --target.");
  }
  return {ends};
}

}  // namespace

Columns::Columns(const Sample& sample, const TableTop& table_top)
    : top(table_top), body(table_top.body), whole(sample.whole), profile(table_top.body) {
  for (const SampleRow& row : body) width = std::max(width, row.width());
  if (top.header) width = top.header->width();
}

std::string Columns::name_of(std::size_t column) const {
  return "column " + (title(column).empty() ? std::to_string(column + 1) : in_quotes(title(column)));
}

bool Columns::is_time(std::size_t column) const {
  const ColumnProfile& values = profile[column];
  if (!top.header) return values.is_time();
  return values.all(values.dates) || (is_time_name(title(column)) && values.filled > 0);
}

bool Columns::is_index(std::size_t column) const { return top.header && is_index_name(title(column)); }

ChosenEnds choose_ends(const Columns& columns, Reading& reading) {
  using Kind = EndColumns::Kind;
  const TableTop& top = columns.top;
  EndColumns given{chosen_column(reading.options.source, "--source", top, reading),
                   chosen_column(reading.options.target, "--target", top, reading)};
  const std::vector<EndColumns> found = top.header ? ends_by_name(*top.header, top.body) : std::vector<EndColumns>();
  if (given.source == kNoColumn && given.target == kNoColumn) {
    const bool settled = !top.header && is_among(lower_case(reading.options.format), "edgelist nm");
    return settled ? ChosenEnds{} : guess_ends(found, columns, reading);
  }
  if (given.source == given.target) reading.source.fail(0, "--source and --target are the same column.");
  for (const EndColumns& ends : found) {
    const auto fits = [&](std::size_t source, std::size_t target) {
      return (given.source == kNoColumn || given.source == source) &&
             (given.target == kNoColumn || given.target == target);
    };
    if (ends.more_targets > 0 && given.target != kNoColumn) continue;
    if (fits(ends.source, ends.target)) return {ends};
    const Kind turned = ends.kind == Kind::edges     ? Kind::edges
                        : ends.kind == Kind::parents ? Kind::downstream
                                                     : Kind::parents;
    if (fits(ends.target, ends.source)) return {{ends.target, ends.source, turned}};
  }
  const std::size_t other = std::min(given.source, given.target) == 0 ? 1 : 0;
  if (given.source == kNoColumn) given.source = found.empty() ? other : found[0].source;
  if (given.target == kNoColumn) given.target = found.empty() ? other : found[0].target;
  return {given};
}

}  // namespace seedwise::io
