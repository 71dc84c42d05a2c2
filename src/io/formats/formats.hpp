#pragma once

#include <optional>
#include <string_view>

#include "io/table/header.hpp"
#include "io/table/reading.hpp"
#include "io/table/sample.hpp"

namespace seedwise::io {

/// Reads in the format that the options name, or else the one that the text looks like.
Network read_network(Bytes bytes, const ReadOptions& options);

// Each reader consumes the source and finishes the reading, and throws InputError at a fault.
// Each `looks_like` judges the first `kStartBytes`, which may end in the middle of a line.

inline constexpr std::size_t kStartBytes = std::size_t{64} << 10;

/// Any text in rows and fields: an edge list, a parent table, or ragged rows of neighbours.
NetworkData read_table(Reading& reading);
/// The rows below `top` as edges. `format` is the caller's.
NetworkData read_edge_table(const Sample& sample, TableTop top, const std::string& format, Reading& reading);

bool looks_like_adjacency(std::string_view start);
NetworkData read_adjacency(Reading& reading);
/// Whether rows with no header list a node and its neighbours. Throws InputError if they may as well be edges.
bool are_ragged_lists(SampleRows rows, const Reading& reading);
NetworkData read_ragged_lists(Dialect dialect, Reading& reading);

bool looks_like_dimacs(std::string_view start);
NetworkData read_dimacs(Reading& reading);

bool looks_like_dot(std::string_view start);
NetworkData read_dot(Reading& reading);

bool looks_like_gexf(std::string_view start);
NetworkData read_gexf(Reading& reading);

bool looks_like_json(std::string_view start);
NetworkData read_node_link(Reading& reading);

bool looks_like_obo(std::string_view start);
NetworkData read_obo(Reading& reading);

bool looks_like_sif(std::string_view start);
/// Whether the lines could be SIF, which is enough for a file that is named so.
bool is_shaped_like_sif(std::string_view start);
NetworkData read_sif(Reading& reading);

bool looks_like_ucinet(std::string_view start);
NetworkData read_ucinet(Reading& reading);

/// Text of a known kind that no reader takes. As a table, it would give a network of its keywords and punctuation.
bool looks_like_foreign(std::string_view start);
/// Throws InputError, with the kind's name and a way out.
NetworkData refuse_foreign(Reading& reading);

/// Whether the table is a matrix, square or not.
bool looks_like_matrix(const Sample& sample);
/// Reads the table as an adjacency matrix if it is one. Throws InputError if it is not, but `forced`.
std::optional<NetworkData> read_if_matrix(const Sample& sample, bool forced, Reading& reading);

bool looks_like_gml(std::string_view start);
NetworkData read_gml(Reading& reading);

bool looks_like_xml(std::string_view start);
NetworkData read_graphml(Reading& reading);

bool looks_like_konect(std::string_view start);
NetworkData read_konect(Reading& reading);

bool looks_like_matrix_market(std::string_view start);
NetworkData read_matrix_market(Reading& reading);

bool looks_like_metis(std::string_view start);
NetworkData read_metis(Reading& reading);

bool looks_like_newick(std::string_view start);
NetworkData read_newick(Reading& reading);

bool looks_like_pajek(std::string_view start);
NetworkData read_pajek(Reading& reading);

}  // namespace seedwise::io
