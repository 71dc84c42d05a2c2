#include "seedwise/read.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/frame.hpp"
#include "io/table/plausible.hpp"
#include "io/table/sample.hpp"

namespace seedwise {
namespace io {
namespace {

struct Format {
  std::string_view names;  ///< The first is the one that messages show.
  bool (*looks_like)(std::string_view start);
  NetworkData (*read)(Reading& reading);
};

/// The first row that recognises a file takes it. Binary files have been told by then: container/signatures.cpp.
constexpr auto kFormats = std::to_array<Format>({
    {"gexf", looks_like_gexf, read_gexf},
    {"graphml", looks_like_xml, read_graphml},
    {"konect", looks_like_konect, read_konect},
    {"metis", looks_like_metis, read_metis},
    {"mtx matrixmarket matrix-market", looks_like_matrix_market, read_matrix_market},
    {"pajek net", looks_like_pajek, read_pajek},
    {"dot gv graphviz", looks_like_dot, read_dot},
    {"gml", looks_like_gml, read_gml},
    {"dimacs", looks_like_dimacs, read_dimacs},
    {"json node-link", looks_like_json, read_node_link},
    {"obo", looks_like_obo, read_obo},
    {"dl ucinet", looks_like_ucinet, read_ucinet},
    {"", looks_like_foreign, refuse_foreign},
    {"newick nwk", looks_like_newick, read_newick},
    {"adjacency adjlist", looks_like_adjacency, read_adjacency},
    {"sif", looks_like_sif, read_sif},
    {"csv tsv table snap xlsx", nullptr, read_table},
    {"edgelist", nullptr, read_table},
    {"nm", nullptr, read_table},
    {"matrix", nullptr, read_table},
});

NetworkData read_in_format(Reading& reading) {
  const ReadOptions& options = reading.options;
  const std::string wanted = lower_case(options.format);
  if (std::ranges::any_of(reading.source.packings(), is_columnar)) return read_frame(reading);
  if (wanted.empty() && reading.source.is_sheet()) return read_table(reading);
  const std::string_view start = reading.source.peek(kStartBytes).substr(0, kStartBytes);
  // SIF has no mark of its own: its file's name counts for it, and chosen columns against it.
  const bool has_columns = !options.source.empty() || !options.target.empty() || !options.prob_column.empty();
  const bool named_sif = lower_case(reading.source.name()).ends_with(".sif");
  std::string choices;
  for (const Format& format : kFormats) {
    const auto is_recognised = [&] {
      if (format.read == read_sif && (has_columns || named_sif)) return !has_columns && is_shaped_like_sif(start);
      return format.looks_like != nullptr && format.looks_like(start);
    };
    if (wanted.empty() ? is_recognised() : is_among(wanted, format.names)) return format.read(reading);
    if (!format.names.empty())
      choices.append(choices.empty() ? "" : ", ").append(format.names.substr(0, format.names.find(' ')));
  }
  if (wanted.empty()) return read_table(reading);
  throw InputError("There is no format " + in_quotes(wanted) + ".\nLeave --format out, or use one of " + choices + ".");
}

}  // namespace

Network read_network(Bytes bytes, const ReadOptions& options) {
  TextSource source(std::move(bytes));
  Reading reading(source, options);
  NetworkData network = read_in_format(reading);
  check_any_network(network);
  return Network(std::make_shared<const NetworkData>(std::move(network)));
}

}  // namespace io

Network read_network(const std::filesystem::path& path, const ReadOptions& options) {
  return io::read_network(io::Bytes::open(path, {}, options.sheet), options);
}

}  // namespace seedwise
