// GML: keys and values, where a value is a number, a string in quotes or a list in square brackets.

#include <charconv>
#include <utility>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/table/edge_attributes.hpp"
#include "io/table/named_nodes.hpp"
#include "io/text/numbers.hpp"
#include "io/text/scanner.hpp"

namespace seedwise::io {
namespace {

/// The character that an entity such as `amp`, `eacute` or `#233` stands for; 0 if it is none.
std::uint32_t entity_code(std::string_view name) {
  // From 0xA0 on: the signs and letters of ISO 8859-1, which GML writes by their HTML names.
  constexpr std::string_view kLetters =
      "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3 acute "
      "micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest "
      "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde "
      "Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc "
      "atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc "
      "otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml";
  std::uint32_t code = 0;
  if (name.starts_with('#')) {
    const bool hex = name.starts_with("#x");
    const char* const end = name.data() + name.size();
    const bool whole = std::from_chars(name.data() + (hex ? 2 : 1), end, code, hex ? 16 : 10).ptr == end;
    return whole && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) ? code : 0;
  }
  for (std::string_view rest = kLetters; !rest.empty(); ++code) {
    if (take_word(rest) == name) return 0xA0 + code;
  }
  return name == "amp"    ? '&'
         : name == "quot" ? '"'
         : name == "lt"   ? '<'
         : name == "gt"   ? '>'
         : name == "apos" ? '\''
                          : 0;
}

std::string without_entities(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const std::size_t end = text[0] == '&' ? text.substr(0, 12).find(';') : std::string_view::npos;
    const std::uint32_t code = end == std::string_view::npos ? 0 : entity_code(text.substr(1, end - 1));
    code > 0 ? append_utf8(code, plain) : plain.push_back(text[0]);
    text.remove_prefix(code > 0 ? end + 1 : 1);
  }
  return plain;
}

class GmlReader {
 public:
  explicit GmlReader(Reading& reading)
      : reading_(reading), scanner_(reading.source), named_(reading), attributes_(reading) {}

  void read() {
    bool found = false;
    while (next_key(0)) {
      if (key_ != "graph" || next() != '[') {
        skip_value(0);
        continue;
      }
      if (std::exchange(found, true)) scanner_.fail("a second graph starts here.\nSave each in a file of its own.");
      read_graph();
    }
    if (!found) reading_.source.fail(0, "there is no \"graph [\" in this file.");
    named_.check_references();
    name_idless_nodes();
    named_.apply_names(name_key_);
    attributes_.finish();
    settle_direction();
    reading_.describe("GML", "source", "target");
  }

 private:
  /// Skips space and comments, and peeks.
  char next() {
    while (scanner_.peek_past_space() == '#') {
      while (scanner_.peek() != Scanner::kEnd && scanner_.take() != '\n') continue;
    }
    return scanner_.peek();
  }

  /// Reads a key, or else passes the end of the list that started on line `opened`; 0 stands for the file.
  bool next_key(std::uint64_t opened) {
    const char c = next();
    if (c == Scanner::kEnd && opened > 0) {
      reading_.source.fail(opened, "this list is never closed with ].\nCheck that the file is complete.");
    }
    if (c == Scanner::kEnd || (c == ']' && opened > 0)) {
      scanner_.take();
      return false;
    }
    read_word(key_);
    if (key_.empty() || is_digit(key_[0]))
      scanner_.fail("expected a key, but found " + in_quotes(key_.empty() ? std::string{c} : key_) + ".");
    key_ = lower_case(key_);
    return true;
  }

  void read_word(std::string& word) {
    word.clear();
    scanner_.take_until([](char c) { return Scanner::is_space(c) || c == '[' || c == ']' || c == '"'; }, word);
  }

  std::string read_value() {
    std::string value;
    if (next() != '"') {
      read_word(value);
      if (value.empty()) scanner_.fail("expected a number or a string after " + in_quotes(key_) + ".");
      return value;
    }
    pass_string([&] { scanner_.take_until([](char c) { return c == '"'; }, value); });
    return without_entities(value);
  }

  /// As numbers, `+07` and `7` are one id.
  std::string read_id() {
    const bool quoted = next() == '"';
    std::string id = read_value();
    const std::size_t sign = id.starts_with('+') ? 1 : 0;
    if (quoted || !parse_count(std::string_view(id).substr(sign))) return id;
    return id.substr(std::min(id.find_first_not_of('0', sign), id.size() - 1));
  }

  template <class Inside>
  void pass_string(Inside inside) {
    const std::uint64_t line = scanner_.line();
    scanner_.take();
    inside();
    if (scanner_.take() != '"') reading_.source.fail(line, "a quote is opened and never closed.");
  }

  /// Unused strings may be of any length, and unused lists are passed without recursion.
  void skip_value(std::size_t depth) {
    const std::uint64_t opened = scanner_.line();
    const std::size_t outside = depth;
    do {
      if (next() == '[') {
        const std::size_t limit = reading_.source.limits().markup_depth;
        if (++depth > limit) scanner_.fail("the lists are past the limit of " + count_text(limit, "level") + ".");
        scanner_.take();
      } else if (next() == '"') {
        pass_string([&] {
          while (scanner_.peek() != '"' && scanner_.peek() != Scanner::kEnd) scanner_.take();
        });
      } else {
        read_value();
      }
      while (depth > outside && !next_key(opened)) --depth;
    } while (depth > outside);
  }

  std::uint64_t open_list() {
    if (next() != '[') scanner_.fail("expected [ after " + in_quotes(key_) + ".");
    scanner_.take();
    return scanner_.line();
  }

  void read_graph() {
    for (const std::uint64_t line = open_list(); next_key(line);) {
      if (key_ == "node") {
        read_node();
      } else if (key_ == "edge") {
        read_edge();
      } else if (key_ == "directed") {
        directed_ = read_flag();
      } else {
        skip_value(1);
      }
    }
  }

  bool read_flag() {
    const std::string value = lower_case(read_value());
    if (!is_among(value, "0 1 false true"))
      scanner_.fail("\"directed\" is " + in_quotes(value) + ", but must be 0 or 1.");
    return value == "1" || value == "true";
  }

  void read_node() {
    std::string id;
    std::string label;
    std::string name;
    const std::uint64_t line = open_list();
    while (next_key(line)) {
      std::string* const field = key_ == "id" ? &id : key_ == "label" ? &label : key_ == "name" ? &name : nullptr;
      if (field != nullptr && next() != '[') {
        *field = field == &id ? read_id() : read_value();
      } else if (next() != '[' && next() != '"') {
        named_.see_attribute(key_, read_value());
      } else {
        skip_value(2);
      }
    }
    if (!label.empty()) name = label;
    if (name_key_.empty() && !name.empty()) name_key_ = label.empty() ? "name" : "label";
    if (id.empty()) {
      idless_.emplace_back(name, line);
    } else {
      named_.set_name(named_.declare(id, line), name, line);
    }
  }

  /// A node that no edge refers to needs no id. It gets one that no other node has.
  void name_idless_nodes() {
    std::uint64_t number = 0;
    for (const auto& [name, line] : idless_) {
      std::string id = "node_" + std::to_string(++number);
      while (reading_.draft.labels().find(id)) id = "node_" + std::to_string(++number);
      named_.set_name(named_.declare(id, line), name, line);
    }
  }

  void read_edge() {
    std::string source;
    std::string target;
    std::optional<bool> directed;
    const std::uint64_t line = open_list();
    while (next_key(line)) {
      if (key_ == "source" || key_ == "target") {
        (key_ == "source" ? source : target) = read_id();
      } else if (key_ == "directed") {
        directed = read_flag();
      } else if (next() != '[' && (next() != '"' || attributes_.may_weigh(key_)) && !is_among(key_, "id key")) {
        attributes_.offer(key_, read_value());
      } else {
        skip_value(2);
      }
    }
    if (source.empty() || target.empty()) reading_.source.fail(line, "this edge has no source or no target.");
    const NodeId from = named_.refer(source, line);
    const NodeId to = named_.refer(target, line);
    const std::string weight = attributes_.take();
    edges_with_direction_ += directed ? 1 : 0;
    directed.value_or(true) ? reading_.add_edge(from, to, weight, line)
                            : reading_.add_both_ways(from, to, weight, line);
  }

  /// Gephi gives each edge of a mixed graph its own `directed`.
  void settle_direction() {
    if (directed_ || edges_with_direction_ == 0) {
      reading_.undirected |= !directed_;
    } else if (edges_with_direction_ < reading_.edges_listed) {
      reading_.source.fail(0, "only some edges of this undirected graph have \"directed\".\nGive it to all or none.");
    }
  }

  Reading& reading_;
  Scanner scanner_;
  NamedNodes named_;
  EdgeAttributes attributes_;
  std::string key_;
  std::string name_key_;
  bool directed_ = false;
  std::uint64_t edges_with_direction_ = 0;
  std::vector<std::pair<std::string, std::uint64_t>> idless_;  // Each one's name and line.
};

}  // namespace

bool looks_like_gml(std::string_view start) {
  constexpr int kMostLinesAbove = 50;  // Any keys may come before the graph.
  for (int above = 0; above < kMostLinesAbove; ++above) {
    const std::string_view line = take_content_line(start, "#");
    const std::string key = lower_case(line.substr(0, line.find_first_of(" \t[")));
    const std::string_view value = trimmed(line.substr(key.size()));
    if (key.starts_with("digraph") || key == "strict" || line.ends_with('{')) return false;  // DOT.
    std::string_view after = start;
    if (key == "graph" && (value.empty() ? take_content_line(after, "#") : value).starts_with('[')) return true;
    if (is_among(key, "creator version comment date") && value.find("graph [") != std::string_view::npos) return true;
  }
  return false;
}

NetworkData read_gml(Reading& reading) {
  reading.refuse_columns("GML", false);
  GmlReader(reading).read();
  return reading.finish();
}

}  // namespace seedwise::io
