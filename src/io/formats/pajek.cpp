// Pajek: `*Vertices n` and their names, then any of `*Arcs`, `*Edges`, `*Arcslist`, `*Edgeslist` and `*Matrix`.

#include <map>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/table/edge_attributes.hpp"
#include "io/table/named_nodes.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

constexpr std::size_t kMostPajekTitles = 20;

class PajekReader {
 public:
  explicit PajekReader(Reading& reading)
      : reading_(reading), source_(reading.source), named_(reading), layers_(reading) {}

  void read() {
    while (const std::optional<std::string_view> text = source_.next_line()) {
      line_ = source_.line() - 1;
      read_line(trimmed(*text));
    }
    if (vertices_line_ == 0) source_.fail(0, "there is no line \"*Vertices N\".");
    end_section();

    reading_.add_declared(1, nodes_, vertices_line_);
    named_.apply_names();
    layers_.finish(Note::Level::warning);
    reading_.describe("a Pajek network", "a line's first node", "the others");
  }

 private:
  enum class Section { none, vertices, pairs, lists, matrix, skipped };

  void read_line(std::string_view text) {
    if (text.empty() || text[0] == '%' || text[0] == '#') return;
    if (text[0] == '*') return start_section(text.substr(1));
    if (section_ == Section::none && ++titles_ == 1) reading_.note(line_, "skipped the title " + in_quotes(text) + ".");
    if (titles_ > kMostPajekTitles) source_.fail(line_, "expected \"*Vertices N\", but found " + in_quotes(text) + ".");
    if (section_ == Section::vertices) read_vertex(text);
    if (section_ == Section::pairs) read_pair(text);
    if (section_ == Section::lists) read_list(text);
    if (section_ == Section::matrix) read_matrix_cells(text);
  }

  void start_section(std::string_view text) {
    end_section();
    const std::string name = lower_case(take_word(text));
    if (name == "network" && vertices_line_ == 0) return;
    if (is_among(name, "network partition vector permutation cluster hierarchy")) {
      if (name == "network") source_.fail(line_, "a second network starts here.\nSave each in a file of its own.");
      reading_.note(line_, "skipped the section *" + name + ".");
      section_ = Section::skipped;
    } else if (name == "vertices") {
      if (section_ != Section::skipped) start_vertices(text);
    } else if (vertices_line_ > 0 && is_among(name, "arcs edges arcslist edgeslist matrix")) {
      section_ = name == "matrix" ? Section::matrix : name.ends_with("list") ? Section::lists : Section::pairs;
      both_ways_ = name.starts_with("edges") || (name == "matrix" && first_mode_ > 0);
      start_relation(trimmed(text));
    } else {
      source_.fail(line_, "expected *Vertices and then *Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix, but found " +
                              in_quotes("*" + name) + ".");
    }
  }

  /// As in `*Arcs :2 "dislikes"`. Lines may also name a relation's number themselves.
  void start_relation(std::string_view text) {
    relation_.clear();
    if (!text.starts_with(':')) return;
    text.remove_prefix(1);
    relation_ = take_word(text);
    text = trimmed(text);
    relation_names_[relation_] = text.starts_with('"') ? text.substr(1, text.find('"', 1) - 1) : text;
  }

  bool wants(std::string_view relation) {
    if (relation.empty()) return reading_.options.layer.empty();
    const auto named = relation_names_.find(relation);
    return layers_.wants(named == relation_names_.end() ? "" : std::string_view(named->second), relation);
  }

  void start_vertices(std::string_view text) {
    const std::optional<std::uint64_t> count = parse_count(take_word(text));
    first_mode_ = parse_count(take_word(text)).value_or(0);
    if (!count || vertices_line_ > 0 || (first_mode_ > 0 && first_mode_ >= count))
      source_.fail(line_, "expected one line \"*Vertices N\".");
    reading_.check_declared(*count, line_);
    nodes_ = *count;
    vertices_line_ = line_;
    section_ = Section::vertices;
  }

  void end_section() {
    if (section_ == Section::matrix && cells_ != matrix_rows() * matrix_columns()) {
      source_.fail(line_, "the matrix has " + count_text(cells_, "value") + ", but should have " +
                              std::to_string(matrix_rows()) + " rows of " + std::to_string(matrix_columns()) + ".");
    }
    cells_ = 0;
  }

  NodeId numbered(std::string_view id) { return reading_.numbered_node(id, nodes_, line_); }

  void read_vertex(std::string_view text) {
    const NodeId node = numbered(take_word(text));
    named_.declare(std::string(reading_.draft.labels()[node]), line_);
    text = trimmed(text);
    if (!text.starts_with('"')) return named_.set_name(node, take_word(text), line_);
    // Pajek has no way to write a quote in a name; igraph writes \" and &#34;.
    std::string name;
    std::size_t at = 1;
    for (; at < text.size() && text[at] != '"'; ++at) {
      const bool entity = text.substr(at).starts_with("&#34;");
      const bool escape = text.substr(at).starts_with("\\\"") && text.find('"', at + 2) != std::string_view::npos;
      name.push_back(entity || escape ? '"' : text[at]);
      at += entity ? 4 : escape ? 1 : 0;
    }
    if (at == text.size()) source_.fail(line_, "a quote is opened and never closed.");
    named_.set_name(node, name, line_);
  }

  void read_pair(std::string_view text) {
    std::string_view first = take_word(text);
    const std::string_view relation =
        first.ends_with(':') ? first.substr(0, first.size() - 1) : std::string_view(relation_);
    if (first.ends_with(':')) first = take_word(text);
    const NodeId from = numbered(first);
    const NodeId to = numbered(take_word(text));
    // Drawing options may follow the value, or stand in its place.
    const std::string_view value = take_word(text);
    const bool is_option =
        !value.empty() && (value[0] == '[' || (!text.empty() && !is_numeric(value) && !is_missing_mark(value)));
    add(from, to, is_option ? "" : value, relation);
  }

  void read_list(std::string_view text) {
    const NodeId from = numbered(take_word(text));
    for (std::string_view id = take_word(text); !id.empty(); id = take_word(text)) {
      add(from, numbered(id.starts_with('-') ? id.substr(1) : id), "", relation_);
    }
  }

  /// In a two-mode network the rows are the nodes of the first mode, and the columns the rest.
  [[nodiscard]] std::uint64_t matrix_rows() const { return first_mode_ > 0 ? first_mode_ : nodes_; }
  [[nodiscard]] std::uint64_t matrix_columns() const { return nodes_ - first_mode_; }

  void read_matrix_cells(std::string_view text) {
    for (std::string_view value = take_word(text); !value.empty(); value = take_word(text), ++cells_) {
      if (cells_ >= matrix_rows() * matrix_columns() || parse_number(value) == 0) continue;
      const NodeId from = numbered(std::to_string(cells_ / matrix_columns() + 1));
      add(from, numbered(std::to_string(first_mode_ + cells_ % matrix_columns() + 1)), value, relation_);
    }
  }

  void add(NodeId from, NodeId to, std::string_view weight, std::string_view relation) {
    if (!wants(relation)) return;
    if (both_ways_) return reading_.add_both_ways(from, to, weight, line_);
    reading_.add_edge(from, to, weight, line_);
  }

  Reading& reading_;
  TextSource& source_;
  NamedNodes named_;
  Layers layers_;
  std::map<std::string, std::string, std::less<>> relation_names_;  // By number.
  std::string relation_;
  std::size_t titles_ = 0;
  Section section_ = Section::none;
  bool both_ways_ = false;
  std::uint64_t line_ = 0;
  std::uint64_t vertices_line_ = 0;
  std::uint64_t nodes_ = 0;
  std::uint64_t first_mode_ = 0;
  std::uint64_t cells_ = 0;
};

}  // namespace

bool looks_like_pajek(std::string_view start) {
  std::string_view line = take_content_line(start, "%#");
  if (is_among(lower_case(take_word(line)), "*vertices *network")) return true;
  for (std::size_t title = 0; title < kMostPajekTitles; ++title) {
    line = take_content_line(start, "%#");
    if (lower_case(take_word(line)) == "*vertices" && parse_count(take_word(line))) return true;
  }
  return false;
}

NetworkData read_pajek(Reading& reading) {
  reading.refuse_columns("a Pajek network", true);
  reading.weight_field.name = "the lines' values";
  PajekReader(reading).read();
  return reading.finish();
}

}  // namespace seedwise::io
