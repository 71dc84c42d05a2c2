#include "reading.hpp"

#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "adjacency_walk.hpp"
#include "gil.hpp"
#include "io/formats/node_table.hpp"
#include "io/table/plausible.hpp"
#include "network/network_data.hpp"
#include "records.hpp"

namespace seedwise::python {
namespace {

template <class T>
using Column = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

Network build_network(const nb::list& labels, const Column<NodeId>& sources, const Column<NodeId>& targets,
                      const std::optional<Column<double>>& weights, bool undirected, nb::handle expected) {
  if (targets.size() != sources.size() || (weights && weights->size() != sources.size())) {
    throw InputError("The columns of the edges differ in length.");
  }
  NetworkBuilder builder;
  for (std::size_t node = 0; node < labels.size(); ++node) {
    // Distinct Python objects can print alike, as 1 and "1" do. They must stay distinct nodes.
    std::string label = from_python<std::string>(labels[node]);
    while (builder.add_node(label) != node) label += " #" + std::to_string(node);
  }
  const Network network = without_gil([&] {
    for (std::size_t edge = 0; edge < sources.size(); ++edge) {
      builder.add_edge(sources.data()[edge], targets.data()[edge],
                       weights ? std::optional(weights->data()[edge]) : std::nullopt);
    }
    return builder.build(undirected);
  });
  if (!expected.is_none()) {
    const io::Expectations expectations{.one_parent = nb::cast<bool>(expected["one_parent"]),
                                        .named_direction = nb::cast<bool>(expected["named_direction"])};
    // Nobody else has seen this network yet.
    auto& data = const_cast<NetworkData&>(network.data());  // NOLINT(cppcoreguidelines-pro-type-const-cast)
    without_gil([&] {
      io::check_any_network(data);
      io::check_table_network(data, expectations);
    });
  }
  return network;
}

nb::tuple nodes_in(io::Bytes bytes, const Network& network, bool costs_count, nb::handle texts) {
  const auto columns = from_python<TextColumns>(texts);
  std::vector<Note> notes;
  const NodeAttributes attributes =
      without_gil([&] { return io::read_nodes(std::move(bytes), network, notes, costs_count, columns); });
  return nb::make_tuple(to_python(attributes), to_python(notes));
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
  module.def("build_network", build_network, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(),
             nb::arg().none());
  module.def("walk_adjacency", [](nb::handle adjacency, nb::dict index, bool multigraph) {
    return AdjacencyWalk(std::move(index), multigraph).walk(adjacency);
  });
  module.def("read_network", [](const std::filesystem::path& path, nb::handle record) {
    const auto options = from_python<ReadOptions>(record);
    return without_gil([&] { return read_network(path, options); });
  });
  module.def("read_nodes",
             [](const std::filesystem::path& path, const Network& network, bool costs_count, nb::handle texts) {
               return nodes_in(without_gil([&] { return io::Bytes::open(path); }), network, costs_count, texts);
             });
  module.def("parse_nodes", [](nb::handle text, const Network& network, bool costs_count, nb::handle texts) {
    return nodes_in(io::Bytes::in_memory("nodes", bytes_of(text)), network, costs_count, texts);
  });
}

}  // namespace seedwise::python
