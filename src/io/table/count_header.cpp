#include "io/table/count_header.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {

std::optional<CountHeader> CountHeader::take(TableTop& top, bool forced, Reading& reading) {
  const bool two_counts = !top.header && !top.body.empty() && top.body[0].width() == 2 && parse_count(top.body[0][0]) &&
                          parse_count(top.body[0][1]);
  if (forced && !two_counts) {
    reading.source.fail(top.body.empty() ? 0 : top.body[0].line,
                        "expected the counts of nodes and edges, such as \"4 3\".");
  }
  if (!two_counts) return std::nullopt;
  CountHeader header;
  header.row_ = top.body[0];
  header.nodes_ = *parse_count(header.row_[0]);
  header.edges_ = *parse_count(header.row_[1]);
  header.forced_ = forced;
  const SampleRows below = top.body.subspan(1);
  header.narrower_ = !below.empty() && std::ranges::all_of(below, [](const SampleRow& row) { return row.width() > 2; });
  const bool ids_fit = std::ranges::all_of(below, [&](const SampleRow& row) {
    return parse_count(row[0]).value_or(0) <= header.nodes_ && parse_count(row[1]).value_or(0) <= header.nodes_;
  });
  const bool counts_fit = header.edges_ == below.size();
  if (!forced && (header.row_[0][0] == '0' || !(ids_fit || counts_fit || header.narrower_))) return std::nullopt;
  reading.source.consume(header.row_.end - header.row_.begin);
  top.body = below;
  return header;
}

bool CountHeader::is_header(const Reading& reading) const {
  const Labels& labels = reading.draft.labels();
  const std::uint64_t rows = reading.edges_listed;
  if (labels.size() == 0) return false;
  const std::optional<std::uint64_t> largest = reading.largest_id();
  const bool within = largest && *largest <= nodes_ && labels.size() <= nodes_;
  const bool tight = within && *largest + 1 >= nodes_;
  const bool edges_is_label = labels.find(row_[1]).has_value();
  if (edges_ == rows) return within || narrower_ || (labels.size() == nodes_ && !edges_is_label);
  if (narrower_) return (tight || !labels.find(row_[0])) && (within || !edges_is_label);
  // The counts disagree, so the row must be hard to take for an edge.
  const bool near = rows >= 20 && edges_ <= rows + rows / 10 && rows <= edges_ + edges_ / 10;
  const bool strangers = !edges_is_label && (!labels.find(row_[0]) || edges_ > nodes_ + 1);
  return tight && (strangers || (near && !edges_is_label));
}

bool CountHeader::settle(const EdgeLayout& layout, Reading& reading) const {
  if (!forced_ && !is_header(reading)) {
    add_as_edge(layout, reading);
    return false;
  }
  const Labels& labels = reading.draft.labels();
  reading.check_declared(nodes_, row_.line);
  const bool doubtful = !forced_ && !narrower_ && (labels.find(row_[1]) || edges_ != reading.edges_listed);
  reading.note(row_.line,
               "took the first row for a header: " + count_text(nodes_, "node") + " and " + count_text(edges_, "edge") +
                   (doubtful ? ". If it is an edge, use --format edgelist." : "."),
               doubtful ? Note::Level::warning : Note::Level::info);
  reading.compare_count(edges_, reading.edges_listed, "edge", row_.line);
  reading.complete_numbers(labels.find("0") || labels.size() == 0 ? 0 : 1, nodes_, row_.line);
  return true;
}

void CountHeader::add_as_edge(const EdgeLayout& layout, Reading& reading) const {
  const Labels& labels = reading.draft.labels();
  const std::uint64_t rows = reading.edges_listed;
  const std::uint64_t largest = reading.largest_id().value_or(0);
  const bool half_fits =
      (edges_ == rows && rows >= 10) || (largest <= nodes_ && largest + 1 >= nodes_ && 2 * edges_ >= rows);
  const bool strangers = largest <= nodes_ && !labels.find(row_[0]) && !labels.find(row_[1]) && nodes_ > 2 * largest;
  if (rows > 1 && (half_fits || strangers)) {
    reading.warn(row_.line, "read the first row as an edge. If it counts the nodes and edges, use --format nm.");
  }
  std::vector<NodeId> ends;
  for (std::size_t column = 0; column < 2; ++column) {
    if (column != layout.source.index && column != layout.target.index) continue;
    const std::string& label = row_.cells[column];
    const auto& nulls = layout.source.nulls;
    if (std::ranges::find(nulls, label) == nulls.end()) ends.push_back(reading.node(label, row_.line));
  }
  if (ends.size() == 2) {
    if (layout.weight != kNoColumn && ends[0] != ends[1]) reading.faults.invalid.clear();  // This one comes first.
    reading.add_edge(ends[layout.source.index], ends[layout.target.index], "", row_.line);
  }
  reading.draft.move_to_front(ends);
}

}  // namespace seedwise::io
