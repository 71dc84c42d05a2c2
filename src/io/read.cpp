#include "seedwise/read.hpp"

#include <array>
#include <set>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/table/sample.hpp"
#include "io/text/odd_labels.hpp"

namespace seedwise {
namespace io {
namespace {

struct Format {
  std::string_view names;  ///< The first is the one that messages show.
  bool (*looks_like)(std::string_view start);
  NetworkData (*read)(Reading& reading);
};

constexpr auto kFormats = std::to_array<Format>({
    {"graphml", looks_like_xml, read_graphml},
    {"konect", looks_like_konect, read_konect},
    {"metis", looks_like_metis, read_metis},
    {"mtx matrixmarket matrix-market", looks_like_matrix_market, read_matrix_market},
    {"pajek net", looks_like_pajek, read_pajek},
    {"gml", looks_like_gml, read_gml},
    {"dimacs", looks_like_dimacs, read_dimacs},
    {"newick nwk", looks_like_newick, read_newick},
    {"adjacency adjlist", looks_like_adjacency, read_adjacency},
    {"csv tsv table snap", nullptr, read_table},
    {"edgelist", nullptr, read_table},
    {"nm", nullptr, read_table},
});

/// The Trivial Graph Format lists nodes and their names, then a lone `#`, and then edges between those nodes.
bool looks_like_tgf(std::string_view start) {
  const std::size_t mark = start.find("\n#\n");
  if (mark == std::string_view::npos) return false;
  std::string_view nodes = start.substr(0, mark);
  std::string_view edges = start.substr(mark + 3);
  std::set<std::string_view> ids;
  for (std::string_view line; !(line = take_content_line(nodes, "")).empty();) {
    if (!ids.insert(take_word(line)).second || ids.begin()->starts_with('#')) return false;
  }
  std::string_view edge = take_content_line(edges, "");
  return ids.contains(take_word(edge)) && ids.contains(take_word(edge));
}

/// Read as tables, these would give a network of their punctuation.
void refuse_other_formats(std::string_view start, const TextSource& source) {
  const auto refuse = [&](const std::string& what) {
    source.fail(
        0, "this looks like " + what +
               ", which is not read.\nSave it as CSV, GraphML or GML. If it is an edge list, use --format edgelist.");
  };
  if (looks_like_tgf(start)) refuse("the Trivial Graph Format");
  const std::string_view text = trimmed(start);
  std::string_view line = take_content_line(start, "#/");
  const bool has_brace = line.find('{') != std::string_view::npos || take_content_line(start, "#/") == "{";

  const std::string word = lower_case(take_word(line));
  if (text.size() > 1 && (text[0] == '{' || text[0] == '[')) {
    const std::string_view inside = trimmed(text.substr(1));
    if (inside.starts_with(text[0] == '{' ? '"' : '{') || (text[0] == '[' && inside.starts_with('['))) refuse("JSON");
  }
  if (has_brace && (is_among(word, "graph strict graph{") || word.starts_with("digraph")) &&
      text.find("{'") == std::string_view::npos)
    refuse("Graphviz DOT");
  if (lower_case(text.substr(0, 6)) == "#nexus") refuse("NEXUS (its trees can be saved as Newick)");
  if (word.starts_with("nodedef>")) refuse("GDF");
  if (is_among(word, "*node *tie")) refuse("Netdraw's VNA");
  if (is_among(word, "dgs003 dgs004")) refuse("GraphStream's DGS");
  if (word == "leda.graph") refuse("a LEDA graph");
  if (word == "dl" && (line.find('=') != std::string_view::npos || lower_case(start.substr(0, 2)) == "n="))
    refuse("UCINET DL");
}

NetworkData read_in_format(Reading& reading) {
  const std::string wanted = lower_case(reading.options.format);
  const std::string_view start = reading.source.peek(kStartBytes).substr(0, kStartBytes);
  std::string choices;
  for (const Format& format : kFormats) {
    const bool chosen =
        wanted.empty() ? format.looks_like != nullptr && format.looks_like(start) : is_among(wanted, format.names);
    if (chosen) return format.read(reading);
    choices.append(choices.empty() ? "" : ", ").append(format.names.substr(0, format.names.find(' ')));
  }
  if (wanted.empty()) {
    refuse_other_formats(start, reading.source);
    return read_table(reading);
  }
  throw InputError("There is no format " + in_quotes(wanted) + ".\nLeave --format out, or use one of " + choices + ".");
}

}  // namespace

Network read_network(Bytes bytes, const ReadOptions& options) {
  TextSource source(std::move(bytes));
  Reading reading(source, options);
  NetworkData network = read_in_format(reading);
  warn_of_lookalikes(network, source);
  return Network(std::make_shared<const NetworkData>(std::move(network)));
}

}  // namespace io

Network read_network(const std::filesystem::path& path, const ReadOptions& options) {
  return io::read_network(io::Bytes::open(path), options);
}

}  // namespace seedwise
