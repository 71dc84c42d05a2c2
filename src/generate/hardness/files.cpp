// An instance as files that `solve` reads. Every label starts with a letter, so none looks like a formula, a number, a
// comment or a missing value.

#include "base/text.hpp"
#include "io/text/csv_cell.hpp"
#include "network/network_data.hpp"
#include "seedwise/hardness.hpp"

namespace seedwise {

void write_edges(std::ostream& out, const HardInstance& instance) {
  const NetworkData& network = instance.network.data();
  out << "# " << instance.question << "\n# If so then --model " << to_string(instance.options.model) << " -k "
      << std::to_string(instance.k) << (instance.options.nodes.value.empty() ? "" : " with the --nodes table")
      << " reaches " << exact_text(instance.threshold) << "\nsource,target,probability\n";
  const Adjacency& in = *network.in;
  std::vector<bool> is_source(in.node_count());
  for (const NodeId source : in.neighbours) is_source[source] = true;
  for (NodeId node = 0; node < in.node_count(); ++node) {
    const std::string cell = io::csv_cell(network.labels[node]);
    if (in.degree(node) == 0 && !is_source[node]) out << cell << ",,\n";
    for (ArcId arc = in.begin(node); arc < in.end(node); ++arc) {
      out << io::csv_cell(network.labels[in.neighbours[arc]]) << ',' << cell << ',' << exact_text(network.weights[arc])
          << '\n';
    }
  }
}

void write_nodes(std::ostream& out, const HardInstance& instance) {
  const NodeAttributes& nodes = instance.options.nodes;
  out << "id,value,candidate\n";
  for (NodeId node = 0; node < instance.network.node_count(); ++node) {
    out << io::csv_cell(instance.network.label(node)) << ',' << exact_text(nodes.value.empty() ? 1 : nodes.value[node])
        << (nodes.candidate.empty() || nodes.candidate[node] ? ",true\n" : ",false\n");
  }
}

}  // namespace seedwise
