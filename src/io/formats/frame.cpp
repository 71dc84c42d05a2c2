#include "io/formats/frame.hpp"

#include "base/text.hpp"
#include "io/formats/formats.hpp"

namespace seedwise::io {
namespace {

Sample frame_sample(Reading& reading) {
  if (!reading.options.format.empty() && !is_among(lower_case(reading.options.format), "edgelist matrix")) {
    reading.source.fail(0, "a table's format is \"edgelist\" or \"matrix\", not " + in_quotes(reading.options.format) +
                               ".\nLeave --format out.");
  }
  Sample sample = take_sample(reading.source, {.separator = ',', .has_comments = false});
  if (sample.rows.empty()) reading.source.fail(0, "the table has no columns.\nGive one with a row for each edge.");
  return sample;
}

bool is_matrix(const Sample& sample, const ReadOptions& options) {
  if (!options.format.empty()) return lower_case(options.format) == "matrix";
  return options.source.empty() && options.target.empty() && options.prob_column.empty() && looks_like_matrix(sample);
}

TableTop take_header(const Sample& sample, Reading& reading) {
  reading.source.consume(sample.rows[0].end);
  return {sample.rows[0], SampleRows(sample.rows).subspan(1)};
}

}  // namespace

std::optional<TablePlan> plan_frame(Reading& reading) {
  const Sample sample = frame_sample(reading);
  if (is_matrix(sample, reading.options)) return std::nullopt;
  return plan_table(sample, take_header(sample, reading), reading);
}

NetworkData read_frame(Reading& reading) {
  const Sample sample = frame_sample(reading);
  if (is_matrix(sample, reading.options)) {
    if (std::optional<NetworkData> matrix = read_if_matrix(sample, !reading.options.format.empty(), reading))
      return std::move(*matrix);
  }
  return read_edge_table(sample, take_header(sample, reading), "edgelist", reading);
}

}  // namespace seedwise::io
