// The kinds of text that are recognised but not read.

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

/// The whole lines in sight, up to some hundreds.
std::string_view opening_lines(std::string_view start) {
  constexpr std::size_t kBytes = 8192;
  return start.size() <= kBytes ? start : start.substr(0, start.rfind('\n', kBytes) + 1);
}

bool has_line(std::string_view start, std::string_view beginning) {
  const std::string text = "\n" + lower_case(opening_lines(start));
  return text.find("\n" + std::string(beginning)) != std::string::npos;
}

bool looks_like_markup(std::string_view start) {
  const std::string text = lower_case(trimmed(start).substr(0, 200));
  const std::string_view name = std::string_view(text).substr(0, text.find_first_of(" >\n"));
  return text.starts_with("<!doctype html") ||
         is_among(name, "<html <head <body <title <meta <script <center <div <table <h1 <h2 <br") ||
         (text.starts_with('<') && name.size() > 1 &&
          start.find("</" + std::string(name.substr(1)) + ">") != std::string_view::npos && name != "<graphml" &&
          name != "<gexf");
}

bool looks_like_server_error(std::string_view start) {
  constexpr std::size_t kLongest = 200;
  const std::string text = lower_case(trimmed(start));
  if (text.size() > kLongest || count_lines(text) > 1) return false;
  constexpr auto kPhrases = std::to_array<std::string_view>(
      {"not found", "access denied", "403 forbidden", "403: forbidden", "401 unauthorized", "bad request",
       "bad gateway", "invalid request", "too many requests", "server error", "service unavailable", "rate limit"});
  return std::ranges::any_of(kPhrases, [&](std::string_view phrase) { return text.find(phrase) != std::string::npos; });
}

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

/// Rows of a number and a name, an empty line, and rows of two of those numbers.
bool looks_like_names_then_edges(std::string_view start) {
  const auto ends_of = [](std::string_view line) {
    const std::size_t gap = std::min(line.find_first_of(",; \t"), line.size());
    const std::string_view rest = trimmed(line.substr(std::min(gap + 1, line.size())));
    return std::pair(line.substr(0, gap), rest.substr(0, rest.find_first_of(",; \t")));
  };
  const std::size_t mark = start.find("\n\n");
  if (mark == std::string_view::npos) return false;
  std::string_view nodes = start.substr(0, mark);
  std::set<std::string_view> ids;
  for (std::string_view line; !(line = take_content_line(nodes, "")).empty();) {
    const auto [id, name] = ends_of(line);
    if (!parse_count(id) || name.empty() || (parse_count(name) && name != id) || !ids.insert(id).second) return false;
  }
  std::string_view edges = start.substr(mark);
  const auto [source, target] = ends_of(take_content_line(edges, ""));
  return ids.size() > 1 && ids.contains(source) && ids.contains(target);
}

/// `# node`, and below it a neighbour a line, perhaps with a weight.
bool looks_like_lgl(std::string_view start) {
  std::size_t heads = 0;
  bool below_head = false;
  start = opening_lines(start);
  for (std::string_view line; !(line = take_content_line(start, "")).empty();) {
    const std::vector<std::string_view> words = words_of(line);
    if (words[0] == "#") {
      if (words.size() != 2) return false;
      below_head = true;
      continue;
    }
    const bool weighted =
        words.size() == 2 && is_numeric(words[1]) && (!parse_count(words[0]) || !parse_count(words[1]));
    if ((words.size() > 1 && !weighted) || line.find_first_of(",;|") != std::string_view::npos ||
        (heads == 0 && !below_head))
      return false;
    heads += std::exchange(below_head, false) ? 1 : 0;
  }
  return heads > 1;
}

/// `node degree`, and below it that many lines of a neighbour and its attributes.
bool looks_like_multiline_list(std::string_view start) {
  std::uint64_t due = 0;
  std::size_t neighbours = 0;
  start = opening_lines(start);
  for (std::string_view line; !(line = take_content_line(start, "#")).empty();) {
    if (due > 0) {
      if (!line.ends_with('}')) return false;
      --due;
      ++neighbours;
    } else if (const std::optional<std::uint64_t> degree = parse_count(line.substr(line.find_last_of(" \t,") + 1))) {
      due = *degree;
    } else {
      return false;
    }
  }
  return neighbours > 0;
}

bool looks_like_triples(std::string_view start) {
  const std::string_view line = take_content_line(start, "#");
  return line.starts_with("@prefix ") || line.starts_with("@base ") ||
         (line.starts_with('<') && line.ends_with(" .") && line.find("> <") != std::string_view::npos);
}

/// A kind is known by a test, or by how its first line that is no comment begins, in small letters.
struct ForeignKind {
  std::string_view what, way_out;
  std::string_view beginning;
  bool (*looks_like)(std::string_view start) = nullptr;
};

constexpr std::string_view kConvert = "Save it as CSV, GraphML or GML. If it is an edge list, use --format edgelist.";
constexpr std::string_view kFetchAgain = "The download may have failed: fetch the raw file again.";
constexpr std::string_view kListEdges =
    "Save its edges alone, one a row. If it is an edge list, use --format edgelist.";

constexpr auto kForeignKinds = std::to_array<ForeignKind>({
    {"a Git LFS pointer, which stands in for a file", "Fetch the file itself with `git lfs pull`.",
     "version https://git-lfs"},
    {"a git-annex pointer, which stands in for a file", "Fetch the file itself with `git annex get`.",
     "/annex/objects/"},
    {"a web page or other markup (HTML, XML)", kFetchAgain, "", looks_like_markup},
    {"a server's error message", kFetchAgain, "", looks_like_server_error},
    {"the Trivial Graph Format", kConvert, "", looks_like_tgf},
    {"a list of nodes, an empty line and a list of edges, as NetInf has it", kListEdges, "",
     looks_like_names_then_edges},
    {"the Large Graph Layout format (LGL)", kConvert, "", looks_like_lgl},
    {"NetworkX's multi-line adjacency list", kConvert, "", looks_like_multiline_list},
    {"RDF triples", kListEdges, "", looks_like_triples},
    {"a multinet file (.mpx), with sections for layers and actors", kListEdges, "",
     [](std::string_view start) {
       return has_line(start, "#edges\n") &&
              (has_line(start, "#layers\n") || has_line(start, "#actors\n") || has_line(start, "#type"));
     }},
    {"a retweet cascade, with an arrow between two lists on each line",
     "Save the two users of each line as a row of CSV.", "",
     [](std::string_view start) { return take_content_line(start, "").find("]->[") != std::string_view::npos; }},
    {"an OpenDSS circuit", "Save each line's Bus1 and Bus2 as a row of CSV.", "",
     [](std::string_view start) {
       return (has_line(start, "new line.") || has_line(start, "new circuit.") || has_line(start, "new object=")) &&
              start.find('=') != std::string_view::npos;
     }},
    {"an EPANET or SWMM model", "Save the two nodes of each pipe as a row of CSV.", "",
     [](std::string_view start) { return has_line(start, "[junctions]"); }},
    {"NEXUS", "Save its trees as Newick.", "",
     [](std::string_view start) { return lower_case(trimmed(start).substr(0, 6)) == "#nexus"; }},
    {"a MATPOWER case", "Save the first two columns of its branches as CSV.", "function mpc"},
    {"GDF", kConvert, "nodedef>"},
    {"Netdraw's VNA", kConvert, "*node "},
    {"Netdraw's VNA", kConvert, "*tie "},
    {"GraphStream's DGS", kConvert, "dgs00"},
    {"a LEDA graph", kConvert, "leda.graph"},
    {"Tulip's TLP", kConvert, "(tlp "},
    {"graph6", kConvert, ">>graph6<<"},
    {"sparse6", kConvert, ">>sparse6<<"},
    {"a Mermaid diagram", kListEdges, "",
     [](std::string_view start) {
       const std::vector<std::string_view> words = words_of(take_content_line(start, "%`"));
       return words.size() == 2 && is_among(words[0], "graph flowchart") &&
              is_among(words[1].substr(0, 2), "TD TB LR RL BT") && start.find("--") != std::string_view::npos;
     }},
    {"a PlantUML diagram", kListEdges, "@startuml"},
    {"Weka's ARFF", kListEdges, "@relation "},
    {"a GEDCOM family tree", kListEdges, "0 head\n"},
    {"SQL", "Load it into a database, and save the table of edges as CSV.", "",
     [](std::string_view start) { return has_line(start, "create table ") || has_line(start, "insert into "); }},
    {"a document in rich text (RTF)", "Save it as plain text.", "{\\rtf"},
});

const ForeignKind* foreign_kind(std::string_view start) {
  std::string_view rest = start;
  const std::string first = lower_case(take_content_line(rest, "#%").substr(0, 100)) + "\n";
  const auto found = std::ranges::find_if(kForeignKinds, [&](const ForeignKind& kind) {
    return kind.looks_like != nullptr ? kind.looks_like(start) : first.starts_with(kind.beginning);
  });
  return found == kForeignKinds.end() ? nullptr : &*found;
}

}  // namespace

bool looks_like_foreign(std::string_view start) { return foreign_kind(start) != nullptr; }

NetworkData refuse_foreign(Reading& reading) {
  const ForeignKind& kind = *foreign_kind(reading.source.peek(kStartBytes).substr(0, kStartBytes));
  reading.source.fail(0,
                      "this is not read: it looks like " + std::string(kind.what) + ".\n" + std::string(kind.way_out));
}

}  // namespace seedwise::io
