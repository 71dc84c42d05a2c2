#include "io/text/odd_labels.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <span>

#include "base/text.hpp"
#include "io/text/folding.hpp"
#include "io/text/numbers.hpp"
#include "io/text/rows.hpp"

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

/// What a byte may do to a label's look: 1 for a capital, 2 for anything less plain.
constexpr auto kOddity = [] {
  std::array<std::uint8_t, 256> table{};
  for (std::size_t c = 0; c < table.size(); ++c)
    table[c] = c >= 'A' && c <= 'Z' ? 1 : c < ' ' || c > '~' || c == '+' ? 2 : 0;
  return table;
}();

/// 0 for a label that is its own key, as most are, and 1 if only capitals are in the way.
unsigned oddity_of(std::string_view label) {
  unsigned oddity = label.starts_with('@') || label.ends_with(".0") ? 2 : 0;
  char before = ' ';
  for (const char c : label) {
    oddity |= kOddity[static_cast<unsigned char>(c)] | (c == ' ' && before == ' ' ? 2 : 0);
    before = c;
  }
  return before == ' ' ? 2 : oddity;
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

/// The value of a label such as `1e+05` or `7.0`, as programs write ids that they take for floats.
std::optional<double> float_id(std::string_view label) {
  if (label.empty() || !is_digit(label[0]) || (!label.ends_with(".0") && label.find('+') == std::string_view::npos))
    return {};
  const std::optional<double> number = parse_finite(label);
  return number && *number == std::trunc(*number) ? number : std::nullopt;
}

/// Labels with the same key may be one node. Single letters keep their case, which there tells nodes apart.
std::string key_of_label(std::string_view label, unsigned oddity) {
  if (label.size() == 1) return std::string(label);
  if (oddity == 1) return lower_case(label);
  if (const std::optional<double> id = float_id(label); id && *id < 1e15)
    return std::to_string(static_cast<std::uint64_t>(*id));
  return folded(as_it_looks(label.substr(label.starts_with('@') ? 1 : 0)));
}

std::string difference_of(std::string_view a, std::string_view b) {
  if (as_it_looks(a) == as_it_looks(b)) {
    return "two nodes look like " + in_quotes(as_it_looks(a)) +
           ", but differ in a no-break space, an extra space or a character that does not show.";
  }
  const std::string how = float_id(a) || float_id(b)                 ? "how the number is written"
                          : a.starts_with('@') != b.starts_with('@') ? "the @"
                          : lower_case(a) == lower_case(b) || a.size() == b.size()
                              ? "letter case"
                              : "the Unicode form of an accent, or in letter case";
  return in_quotes(a) + " and " + in_quotes(b) + " are two nodes, which differ only in " + how + ".";
}

/// Finds the labels that share a key. Keys are looked up a batch at a time, which overlaps their cache misses.
class Lookalikes {
 public:
  explicit Lookalikes(const Labels& labels) : labels_(labels) {}

  void add(NodeId node, std::string key) {
    constexpr std::size_t kBatch = 1024;
    batch_.emplace_back(node, std::move(key));
    if (batch_.size() == kBatch) flush();
  }

  void flush() {
    std::vector<LabelKey> keys;
    for (const auto& entry : batch_) keys.push_back(LabelKey::of(entry.second));
    std::vector<NodeId> places(keys.size());
    keys_.intern(keys, places.data());
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (places[i] == owners_.size()) {
        owners_.push_back(batch_[i].first);
      } else {
        pair_up(owners_[places[i]], batch_[i].first);
      }
    }
    batch_.clear();
  }

  /// Once all are added: compares with the labels that are their own key, from whichever side has fewer.
  void meet_plain_labels(const std::vector<bool>& odd) {
    if (2 * std::size_t{keys_.size()} < labels_.size()) {
      for (NodeId key = 0; key < keys_.size(); ++key) {
        if (const auto plain = labels_.find(keys_[key]); plain && !odd[*plain]) pair_up(*plain, owners_[key]);
      }
      return;
    }
    for (NodeId node = 0; node < labels_.size(); ++node) {
      if (const auto key = odd[node] ? std::nullopt : keys_.find(labels_[node])) pair_up(node, owners_[*key]);
    }
  }

  std::uint64_t pairs = 0;
  std::string example;

 private:
  void pair_up(NodeId a, NodeId b) {
    if (pairs++ == 0) example = difference_of(labels_[a], labels_[b]);
  }

  const Labels& labels_;
  Labels keys_;
  std::vector<NodeId> owners_;  // By key: the first node that has it.
  std::vector<std::pair<NodeId, std::string>> batch_;
};

}  // namespace

void add_note(NetworkData& network, Note::Level level, std::string text) {
  if (network.name.empty()) text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
  network.notes.push_back({level, network.name.empty() ? text : network.name + ": " + text});
}

void warn_of_lookalikes(NetworkData& network) {
  constexpr double kLeastRounded = 1e11;  // From here on, spreadsheets show a number by its exponent.
  Lookalikes alike(network.labels);
  std::vector<bool> odd(network.labels.size());
  std::string_view rounded;
  for (NodeId node = 0; node < network.labels.size(); ++node) {
    const std::string_view label = network.labels[node];
    const unsigned oddity = oddity_of(label);
    if (oddity == 0) continue;
    odd[node] = true;
    alike.add(node, key_of_label(label, oddity));
    if (oddity > 1 && rounded.empty() && float_id(label) >= kLeastRounded && !label.ends_with(".0")) rounded = label;
  }
  alike.flush();
  alike.meet_plain_labels(odd);
  if (!rounded.empty()) {
    add_note(network, Note::Level::warning,
             "the id " + in_quotes(rounded) + " has been rounded, as spreadsheets do to long numbers, so different " +
                 "nodes may have become one. Export the file again, with the ids as text.");
  }
  if (alike.pairs == 0) return;
  add_note(network, Note::Level::warning,
           alike.example + (alike.pairs > 1 ? " So do " + count_text(alike.pairs - 1, "more pair") + "." : "") +
               " If they are one node, write it alike everywhere.");
}

}  // namespace seedwise::io
