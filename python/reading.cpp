#include "reading.hpp"

#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "adjacency_walk.hpp"
#include "gil.hpp"
#include "io/table/column_names.hpp"
#include "network/network_data.hpp"
#include "records.hpp"

namespace seedwise::python {
namespace {

template <class T>
using Column = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

Network build_network(const nb::list& labels, const Column<NodeId>& sources, const Column<NodeId>& targets,
                      const std::optional<Column<double>>& weights, bool undirected) {
  if (targets.size() != sources.size() || (weights && weights->size() != sources.size())) {
    throw InputError("The columns of the edges differ in length.");
  }
  NetworkBuilder builder;
  for (std::size_t node = 0; node < labels.size(); ++node) {
    // Distinct Python objects can print alike, as 1 and "1" do. They must stay distinct nodes.
    std::string label = from_python<std::string>(labels[node]);
    while (builder.add_node(label) != node) label += " #" + std::to_string(node);
  }
  return without_gil([&] {
    for (std::size_t edge = 0; edge < sources.size(); ++edge) {
      builder.add_edge(sources.data()[edge], targets.data()[edge],
                       weights ? std::optional(weights->data()[edge]) : std::nullopt);
    }
    return builder.build(undirected);
  });
}

/// The source and target columns that the file reader would choose, given a header and some rows; or none.
std::vector<std::size_t> guess_ends(const nb::list& table) {
  std::vector<io::SampleRow> rows;
  for (const nb::handle cells : table) {
    rows.emplace_back();
    for (const nb::handle cell : cells) rows.back().cells.push_back(bytes_of(cell));
  }
  const auto found = io::ends_by_name(rows.at(0), std::span(rows).subspan(1));
  if (found.empty()) return {};
  return {found[0].source, found[0].target};
}

}  // namespace

void bind_network(nb::module_& module) {
  nb::set_leak_warnings(false);  // A daemon thread may still hold networks at exit.
  nb::class_<Network>(module, "Network")
      .def("node_count", &Network::node_count)
      .def("edge_count", &Network::edge_count)
      .def("has_weights",
           [](const Network& network) {
             return !network.data().weights.empty() || !network.data().invalid_weight.empty();
           })
      .def("label", [](const Network& network, NodeId node) { return to_python(network.label(node)); })
      .def("find",
           [](const Network& network, nb::handle label) { return network.find(from_python<std::string>(label)); })
      .def("notes", [](const Network& network) { return to_python(network.notes()); });
  module.def("build_network", build_network, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
  module.def("walk_adjacency", [](nb::handle adjacency, nb::dict index, bool multigraph) {
    return AdjacencyWalk(std::move(index), multigraph).walk(adjacency);
  });
  module.def("guess_ends", guess_ends);
  module.def("read_network", [](const std::filesystem::path& path, nb::handle record) {
    const auto options = from_python<ReadOptions>(record);
    return without_gil([&] { return read_network(path, options); });
  });
  module.def("read_nodes", [](const std::filesystem::path& path, const Network& network) {
    std::vector<Note> notes;
    const NodeAttributes attributes = without_gil([&] { return read_nodes(path, network, notes); });
    return nb::make_tuple(to_python(attributes), to_python(notes));
  });
}

}  // namespace seedwise::python
