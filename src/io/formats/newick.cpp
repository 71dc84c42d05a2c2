// Newick trees. Every position in a tree is a node of its own, so unnamed and same-named nodes get made-up labels.

#include <vector>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/text/numbers.hpp"
#include "io/text/rows.hpp"
#include "io/text/scanner.hpp"

namespace seedwise::io {
namespace {

bool is_newick_mark(char c) { return c == '(' || c == ')' || c == ',' || c == ':' || c == ';' || c == '[' || c == ']'; }

class NewickReader {
 public:
  explicit NewickReader(Reading& reading) : reading_(reading), scanner_(reading.source) {}

  void read() {
    for (; next() != Scanner::kEnd; ++trees_) read_tree();
    label_nodes();
    reading_.describe(trees_ == 1 ? "a Newick tree" : count_text(trees_, "Newick tree"), "parent", "child");
    if (has_lengths_) reading_.note(0, "ignored the branch lengths, which are not probabilities.");
  }

 private:
  struct Place {
    NodeId name = kNoNode;  // In `names_`.
    bool inner = false;
  };

  /// Skips space and comments, which may nest, and peeks.
  char next() {
    while (scanner_.peek_past_space() == '[') {
      const std::uint64_t line = scanner_.line();
      std::uint64_t depth = 0;
      do {
        const char c = scanner_.take();
        if (c == Scanner::kEnd) reading_.source.fail(line, "a comment is opened with [ and never closed.");
        depth += c == '[' ? 1 : c == ']' ? -1 : 0;
      } while (depth > 0);
    }
    return scanner_.peek();
  }

  void read_tree() {
    std::vector<NodeId> open;
    while (true) {
      NodeId node = add_place(open);
      for (; next() == '('; node = add_place(open)) descend(node, open);
      read_name(node);
      for (; next() == ')' && !open.empty(); open.pop_back()) {
        scanner_.take();
        read_name(open.back());
      }
      const char mark = next();
      if (open.empty() && mark == Scanner::kEnd)
        return reading_.warn(0, "the last tree does not end with a semicolon.");
      if (mark != (open.empty() ? ';' : ',')) refuse(mark, open.size());
      scanner_.take();
      if (open.empty()) return;
    }
  }

  [[noreturn]] void refuse(char mark, std::size_t open) const {
    if (mark == Scanner::kEnd || mark == ';') {
      reading_.source.fail(
          scanner_.line() - (mark == ';' ? 0 : 1),
          "the tree ends with " + count_text(open, "bracket") + " still open.\nCheck that the file is complete.");
    }
    scanner_.fail("expected " + std::string(open > 0 ? "\",\" or \")\"" : "\";\"") + " but found " +
                  in_quotes({&mark, 1}) + (last_name_.empty() ? "" : " after " + in_quotes(last_name_)) +
                  ".\nPut a name that holds punctuation in single quotes. If this is no tree, use --format edgelist.");
  }

  NodeId add_place(const std::vector<NodeId>& open) {
    reading_.check_declared(places_.size() + 1, scanner_.line());
    if (const std::uint64_t limit = reading_.source.limits().unlisted_nodes; places_.size() >= names_.size() + limit) {
      scanner_.fail("the trees are past the limit of " + count_text(limit, "node") + " with no name of their own.");
    }
    const auto node = static_cast<NodeId>(places_.size());
    places_.emplace_back();
    if (!open.empty()) reading_.add_edge(open.back(), node, "", scanner_.line());
    return node;
  }

  void descend(NodeId node, std::vector<NodeId>& open) {
    const std::size_t limit = reading_.source.limits().newick_depth;
    if (open.size() == limit) scanner_.fail("the tree is past the limit of " + count_text(limit, "level") + ".");
    scanner_.take();
    places_[node].inner = true;
    open.push_back(node);
  }

  void read_name(NodeId node) {
    read_text(name_);
    if (!name_.empty()) {
      places_[node].name = names_.intern(name_);
      last_name_ = name_;
    }
    // Extended Newick has up to three numbers: length, support and share.
    while (next() == ':') {
      scanner_.take();
      read_text(name_);
      if (!name_.empty() && !is_numeric(name_) && !is_missing_mark(name_)) {
        scanner_.fail("the branch length " + in_quotes(name_) +
                      " is not a number.\nPut a name that holds a colon in single quotes.");
      }
      has_lengths_ = true;
    }
  }

  void read_text(std::string& text) {
    text.clear();
    const char quote = next();
    if (quote == '\'' || quote == '"') return read_quoted(quote, text);
    scanner_.take_until(is_newick_mark, text);
    std::erase(text, '\n');  // Some programs wrap lines in the middle of a name.
    text.resize(text.find_last_not_of(" \t") + 1);
  }

  void read_quoted(char quote, std::string& text) {
    const std::uint64_t line = scanner_.line();
    scanner_.take();
    while (true) {
      scanner_.take_until([&](char c) { return c == quote; }, text);
      if (scanner_.take() != quote) reading_.source.fail(line, "a quote is opened and never closed.");
      if (scanner_.peek() != quote) return;
      text.push_back(scanner_.take());
      reading_.source.check_label(line, text);
    }
  }

  /// A name goes to the first leaf that has it, or else the first inner node. A made-up label is never a name.
  void label_nodes() {
    std::vector<NodeId> owner(names_.size(), kNoNode);
    for (NodeId node = 0; node < places_.size(); ++node) {
      if (places_[node].name == kNoNode) continue;
      NodeId& first = owner[places_[node].name];
      if (first == kNoNode || (places_[first].inner && !places_[node].inner)) first = node;
    }
    std::uint64_t unnamed = 0;
    std::uint64_t repeated = 0;
    for (NodeId node = 0; node < places_.size(); ++node) {
      const NodeId name = places_[node].name;
      if (name != kNoNode && owner[name] == node) {
        reading_.draft.labels().intern(names_[name]);
        continue;
      }
      ++(name == kNoNode ? unnamed : repeated);
      std::string label = (name == kNoNode ? "node" : std::string(names_[name])) + "_" + std::to_string(node + 1);
      while (names_.find(label) || reading_.draft.labels().find(label)) label += '_';
      reading_.draft.labels().intern(label);
    }
    if (unnamed > 0)
      reading_.note(0,
                    "labelled " + count_text(unnamed, "unnamed node") + " node_N, where N is the place in preorder.");
    if (repeated > 0)
      reading_.note(0, "kept apart " + count_text(repeated, "node") +
                           " with the name of another, as NAME_N, where N is the place in preorder.");
  }

  Reading& reading_;
  Scanner scanner_;
  Labels names_;
  std::vector<Place> places_;
  std::string name_;
  std::string last_name_;
  std::uint64_t trees_ = 0;
  bool has_lengths_ = false;
};

/// The length of the text up to where its first bracket closes; npos if it never does.
std::size_t bracketed_length(std::string_view text) {
  std::size_t depth = 0;
  char closer = 0;  // Of the quote or comment that is open.
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (closer != 0) {
      if (c == closer) closer = 0;
    } else if (c == '[' ||
               (c == '\'' && (is_newick_mark(text[at - 1]) || Scanner::is_space(text[at - 1]) || text[at - 1] == c))) {
      closer = c == '[' ? ']' : c;
    } else if (c == '(' || c == ')') {
      depth += c == '(' ? 1 : -1;
      if (depth == 0) return at + 1;
    }
  }
  return std::string_view::npos;
}

/// PHYLIP's tree files open with the number of trees, and PAML's with that of the leaves before it.
std::size_t count_line_length(std::string_view text) {
  const std::size_t end = text.find('\n');
  const std::vector<std::string_view> words = words_of(text.substr(0, std::min<std::size_t>(end, 40)));
  const bool counts =
      end < 40 && !words.empty() && words.size() <= 2 && parse_count(words[0]) && parse_count(words.back());
  return counts ? end + 1 : 0;
}

/// A tree's lines break at its punctuation, unless they are long and wrapped just anywhere.
bool breaks_like_a_tree(std::string_view text) {
  constexpr std::size_t kLongLine = 50;
  for (std::string_view line = take_content_line(text, ""), next; !(next = take_content_line(text, "")).empty();
       line = next) {
    if (line.size() < kLongLine && !is_newick_mark(line.back()) && (!is_newick_mark(next[0]) || next[0] == '('))
      return false;
  }
  return true;
}

}  // namespace

bool looks_like_newick(std::string_view start) {
  std::string_view text = trimmed(start.substr(count_line_length(start)));
  while (text.starts_with('[') && text.find(']') != std::string_view::npos)
    text = trimmed(text.substr(text.find(']') + 1));
  if (!text.starts_with('(')) return false;
  const std::size_t length = bracketed_length(text);
  if (length == std::string_view::npos) return breaks_like_a_tree(text);
  // Labels such as `(0, 1)` open an edge list too. After a tree's brackets come only the root's name and the end.
  std::string_view after = text.substr(length);
  if (trimmed(after).starts_with('\'')) return true;
  const std::size_t end = std::min(after.find_first_of(";["), after.size());
  if (trimmed(after.substr(0, end)).find_first_of("(,|\t\n") != std::string_view::npos) return false;
  const std::string_view last = trimmed(after.substr(0, after.find('\n', end)));
  return end == after.size()
             ? breaks_like_a_tree(text) && text.find(',') < length
             : last.ends_with(';') || last.ends_with(']') || after.find('\n', end) == std::string_view::npos;
}

NetworkData read_newick(Reading& reading) {
  reading.refuse_columns("a Newick tree", true);
  reading.source.consume(count_line_length(reading.source.peek(kStartBytes)));
  NewickReader(reading).read();
  return reading.finish();
}

}  // namespace seedwise::io
