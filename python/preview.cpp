#include "preview.hpp"

#include <nanobind/stl/filesystem.h>

#include <algorithm>

#include "gil.hpp"
#include "io/table/header.hpp"
#include "io/text/csv_cell.hpp"
#include "records.hpp"

namespace seedwise::python {
namespace {

struct FirstRows {
  bool has_header = false;
  std::vector<io::SampleRow> rows;  ///< Any header first.
};

FirstRows first_rows(const std::filesystem::path& path, const ReadOptions& options, std::size_t count) {
  io::TextSource source(io::Bytes::open(path, {}, options.sheet));
  io::Reading reading(source, options);
  const io::Sample sample = io::take_sample(source);
  const io::TableTop top = io::take_table_top(sample, reading);
  FirstRows first{.has_header = top.header.has_value()};
  if (top.header) first.rows.push_back(*top.header);
  for (const io::SampleRow& row : top.body.first(std::min(count, top.body.size()))) first.rows.push_back(row);
  return first;
}

}  // namespace

void bind_preview(nb::module_& module) {
  module.def("first_rows", [](const std::filesystem::path& path, nb::handle record, std::size_t count) {
    const auto options = from_python<ReadOptions>(record);
    const FirstRows first = without_gil([&] { return first_rows(path, options, count); });
    nb::list rows;
    for (const io::SampleRow& row : first.rows) {
      nb::list cells;
      for (const std::string_view cell : row.cells) cells.append(to_python(cell));
      rows.append(cells);
    }
    return nb::make_tuple(first.has_header, rows);
  });
  module.def("csv_cell", [](nb::handle text) { return to_python(io::csv_cell(bytes_of(text))); });
}

}  // namespace seedwise::python
