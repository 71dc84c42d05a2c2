// OBO ontologies: stanzas of `tag: value` lines. The terms are the nodes, under their ids, and influence runs from a
// term to those that are a kind of it.

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "io/container/members.hpp"
#include "io/formats/formats.hpp"

namespace seedwise::io {
namespace {

class OboReader {
 public:
  explicit OboReader(Reading& reading)
      : reading_(reading),
        source_(reading.source),
        relation_(reading.options.layer.empty() ? "is_a" : reading.options.layer) {}

  void read() {
    reading_.has_layers = true;
    while (const std::optional<std::string_view> text = source_.next_line())
      read_line(trimmed(*text), source_.line() - 1);
    end_stanza();
    if (reading_.edges_listed == 0 && !reading_.options.layer.empty()) {
      source_.fail(
          0, "there is no relation " + in_quotes(relation_) + ".\nGive --layer one of " + list_of_names(others_) + ".");
    }
    if (obsolete_count_ > 0) reading_.note(0, "left out " + count_text(obsolete_count_, "obsolete term") + ".");
    if (!others_.empty())
      reading_.note(0, "ignored the other relations: " + list_of_names(others_) + ". Choose one with --layer.");
    reading_.describe("an OBO ontology", "the term that " + in_quotes(relation_) + " names", "the term that names it");
  }

 private:
  void read_line(std::string_view text, std::uint64_t line) {
    if (text.starts_with('[')) {
      end_stanza();
      term_line_ = text.starts_with("[Term]") ? line : 0;
      return;
    }
    const std::size_t colon = text.find(':');
    if (term_line_ == 0 || colon == std::string_view::npos) return;
    const std::string_view tag = trimmed(text.substr(0, colon));
    std::string_view rest = text.substr(colon + 1);
    // An id has no blanks, and may be followed by modifiers in braces and by a comment.
    const auto take_id = [&] {
      const std::string_view word = take_word(rest);
      const std::string_view id = word.substr(0, word.find_first_of("!{"));
      if (id.empty()) source_.fail(line, "expected an id after " + in_quotes(tag) + ".");
      source_.check_label(line, id);
      return id;
    };
    if (tag == "id") id_ = take_id();
    if (tag == "is_obsolete") obsolete_ = take_word(rest) == "true";
    if (tag != "is_a" && tag != "relationship") return;
    const std::string_view relation = tag == "is_a" ? tag : take_id();
    constexpr std::size_t kMostNamed = 32;
    if (relation == relation_) {
      parents_.emplace_back(take_id(), line);
    } else if (others_.size() < kMostNamed && std::ranges::count(others_, relation) == 0) {
      others_.emplace_back(relation);
    }
  }

  void end_stanza() {
    if (term_line_ > 0 && id_.empty())
      source_.fail(term_line_, "this term has no id.\nGive it a line such as \"id: GO:0000001\".");
    obsolete_count_ += obsolete_ ? 1 : 0;
    if (term_line_ > 0 && !obsolete_) {
      const NodeId term = reading_.node(id_, term_line_);
      // A relation may be stated twice, with other modifiers, and is still one.
      std::set<std::string_view> seen;
      for (const auto& [parent, line] : parents_) {
        if (seen.insert(parent).second) reading_.add_edge(reading_.node(parent, line), term, "", line);
      }
    }
    id_.clear();
    parents_.clear();
    obsolete_ = false;
  }

  Reading& reading_;
  TextSource& source_;
  std::string relation_;
  std::vector<std::string> others_;
  std::uint64_t obsolete_count_ = 0;
  std::uint64_t term_line_ = 0;  // 0 outside a term.
  std::string id_;
  std::vector<std::pair<std::string, std::uint64_t>> parents_;
  bool obsolete_ = false;
};

}  // namespace

bool looks_like_obo(std::string_view start) {
  std::string_view line = take_content_line(start, "!");
  if (line.starts_with("format-version:")) return true;
  while (line.find(':') != std::string_view::npos) line = take_content_line(start, "!");
  return (line == "[Term]" || line == "[Typedef]") && take_content_line(start, "!").find(':') != std::string_view::npos;
}

NetworkData read_obo(Reading& reading) {
  reading.refuse_columns("an OBO ontology", true);
  OboReader(reading).read();
  return reading.finish();
}

}  // namespace seedwise::io
