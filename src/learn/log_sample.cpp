#include "learn/log_sample.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "io/text/numbers.hpp"
#include "learn/times.hpp"

namespace seedwise::learning {
namespace {

constexpr std::size_t kSampleBytes = 1 << 15;
constexpr std::size_t kSampleRows = 200;

}  // namespace

std::vector<SampledRow> first_rows(io::TextSource& source, io::Dialect dialect) {
  io::Rows rows(source.peek_lines(kSampleBytes), source.line(), dialect, source);
  std::vector<SampledRow> sample;
  for (auto step = rows.step(); sample.size() < kSampleRows; step = rows.step()) {
    if (step == io::Rows::Step::end || step == io::Rows::Step::open_quote) break;
    if (step != io::Rows::Step::row) continue;
    sample.push_back({{}, rows.line()});
    for (const io::Field& field : rows.fields()) sample.back().cells.emplace_back(field.text);
  }
  return sample;
}

/// The first separator that gives most rows one number of fields, above 1. Blanks come last, as dates have them too.
io::Dialect find_dialect(io::TextSource& source) {
  for (const char separator : {'\t', ';', '|', ','}) {
    const io::Dialect dialect{.separator = separator, .marks_start_labels = true, .decimal_comma = separator == ';'};
    const std::vector<SampledRow> rows = first_rows(source, dialect);
    const auto split = std::ranges::count_if(rows, [](const SampledRow& row) { return row.cells.size() > 1; });
    if (split > 0 && 2 * split >= std::ssize(rows)) return dialect;
  }
  return {};
}

bool is_time(std::string_view cell) {
  const Moment moment = parse_moment(cell);
  return io::is_numeric(cell) || moment.day_first || moment.month_first;
}

std::string listed(const SampledRow& row) {
  std::string text;
  for (std::size_t i = 0; i < std::min<std::size_t>(row.cells.size(), 12); ++i)
    text += (i > 0 ? ", " : "") + in_quotes(row.cells[i]);
  return text;
}

}  // namespace seedwise::learning
