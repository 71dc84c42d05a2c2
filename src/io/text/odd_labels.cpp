#include "io/text/odd_labels.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "base/text.hpp"

namespace seedwise::io {
namespace {

/// Also the no-break, en, em, figure, thin, narrow no-break and ideographic spaces.
constexpr auto kSpaceCharacters = std::to_array<std::string_view>(
    {" ", "\t", "\n", "\u00a0", "\u2002", "\u2003", "\u2007", "\u2009", "\u202f", "\u3000"});
/// The soft hyphen, the zero-width space, the two marks of direction, the word joiner and the byte-order mark.
constexpr auto kUnseenCharacters =
    std::to_array<std::string_view>({"\u00ad", "\u200b", "\u200e", "\u200f", "\u2060", "\ufeff"});

bool take_any_of(std::span<const std::string_view> characters, std::string_view& text) {
  const auto found = std::ranges::find_if(characters, [&](std::string_view each) { return text.starts_with(each); });
  if (found != characters.end()) text.remove_prefix(found->size());
  return found != characters.end();
}

/// A quick test that most labels are as they look.
bool is_plainly_spaced(std::string_view label) {
  char before = ' ';
  for (const char c : label) {
    const bool may_start_one = c == '\t' || c == '\n' || c == '\xc2' || c == '\xe2' || c == '\xe3' || c == '\xef';
    if (may_start_one || (c == ' ' && before == ' ')) return false;
    before = c;
  }
  return before != ' ';
}

/// With one plain space between words, and nothing that does not show.
std::string as_it_looks(std::string_view label) {
  std::string look;
  for (bool spaced = false; !label.empty();) {
    if (take_any_of(kSpaceCharacters, label)) {
      spaced = !look.empty();
    } else if (!take_any_of(kUnseenCharacters, label)) {
      look.append(spaced ? " " : "").push_back(label[0]);
      label.remove_prefix(1);
      spaced = false;
    }
  }
  return look;
}

}  // namespace

void warn_of_lookalikes(NetworkData& network, const TextSource& source) {
  Labels looks;  // Of the labels that are not as they look.
  std::uint64_t count = 0;
  std::string example;
  for (NodeId node = 0; node < network.labels.size(); ++node) {
    const std::string_view label = network.labels[node];
    if (is_plainly_spaced(label)) continue;
    const std::string look = as_it_looks(label);
    if (look == label) continue;
    const NodeId known = looks.size();
    if ((looks.intern(look) < known || network.labels.find(look)) && count++ == 0) example = look;
  }
  if (count == 0) return;
  const std::string others = count > 1 ? " So do " + count_text(count - 1, "more pair") + "." : "";
  network.notes.push_back(
      {Note::Level::warning,
       source.at(0, "two nodes look like " + in_quotes(example) +
                        ", but differ in a no-break space, an extra space or a character that does not show." + others +
                        " If they are one node, write it alike everywhere.")});
}

void warn_of_sum_rows(NetworkData& network, const TextSource& source) {
  for (const std::string_view word : {"Total", "Totals", "Grand Total", "Grand total", "Subtotal", "Sum"}) {
    std::string capitals(word);
    for (char& c : capitals) c = c >= 'a' ? static_cast<char>(c - 'a' + 'A') : c;
    for (const std::string& label : {std::string(word), std::string(word) + ":", lower_case(word), capitals}) {
      const std::optional<NodeId> node = network.labels.find(label);
      if (!node || std::ssize(network.in->of(*node)) > 1 || std::ranges::count(network.in->neighbours, *node) > 1)
        continue;
      return network.notes.push_back(
          {Note::Level::warning,
           source.at(0, "read " + in_quotes(label) + " as a node. If that row is a spreadsheet's sum, remove it.")});
    }
  }
}

}  // namespace seedwise::io
