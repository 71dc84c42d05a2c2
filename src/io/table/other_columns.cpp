// What the columns that make no edge say about the edges.

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "io/container/members.hpp"
#include "io/table/columns.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

constexpr double kManyRepeats = 0.2;  // The share of repeated pairs that marks a list of contacts.
constexpr std::size_t kFewKinds = 10;
constexpr std::string_view kStrengthWords =
    "sign rating trust value score freq count n strength polarity sentiment correlation tie vote link connected";

class OtherColumns {
 public:
  OtherColumns(const Columns& columns, const ChosenEnds& ends, const EdgeLayout& layout, Reading& reading)
      : columns_(columns),
        profile_(columns.profile),
        ends_(ends),
        layout_(layout),
        reading_(reading),
        options_(reading.options) {
    for (std::size_t column = 0; column < columns.width; ++column) {
      const std::array used{ends.source, layout.weight, layout.type, layout.layer};
      const bool is_target = column >= ends.target && column <= ends.target + ends.more_targets;
      if (!is_target && std::ranges::find(used, column) == used.end()) unused_.push_back(column);
    }
  }

  void note() {
    const bool guessed = ends_.by_position && options_.format.empty();
    const bool rival = guessed && doubt_the_pair();
    if (guessed && !rival) doubt_two_kinds();
    if (guessed && !rival && !columns_.top.header) doubt_the_roles();
    bool timed = false;
    for (std::size_t i = 0; i < std::min(unused_.size(), kProfiledColumns); ++i) {
      const std::size_t column = unused_[i];
      const bool is_time = (ends_.after_time && column + 1 == ends_.source) || columns_.is_time(column);
      if (is_time && !timed && ends_.kind == EndColumns::Kind::edges) note_time(column);
      timed |= is_time;
      if (is_time) continue;
      note_signs(column);
      if (!columns_.top.header) continue;
      note_zeros(column);
      note_layers(column);
      note_direction(column);
    }
    if (guessed && !timed && !columns_.top.header && layout_.weight == 2) doubt_the_clock();
    list_unused(guessed && !rival && !timed);
  }

 private:
  [[nodiscard]] bool is_named(std::size_t column, std::string_view words) const {
    return has_word(columns_.title(column), words);
  }

  /// Whether another column is more like the second end than the first end is, as in `layer node node weight`.
  bool doubt_the_pair() {
    constexpr double kKin = 0.3;
    const std::size_t a = ends_.source;
    const std::size_t b = ends_.target;
    for (std::size_t other = b + 1; other < std::min(columns_.width, b + 3); ++other) {
      const ColumnProfile& values = profile_[other];
      if (values.fractions > 0 || values.is_time() || values.filled < profile_[b].filled) continue;
      if (other == layout_.weight && columns_.top.header) continue;
      const bool numbers = values.numbers > 0;
      const bool apart = profile_[a].fractions > 0 || profile_[a].is_time();
      for (const auto& [kept, odd] : {std::pair(b, a), std::pair(a, b)}) {
        const bool kin = profile_.kinship(kept, other) >= std::max(kKin, 2 * profile_.kinship(a, b)) &&
                         profile_.shared(kept, other) >= (numbers && !apart ? 5 : 2);
        const bool strangers =
            2 * profile_.shared(a, b) < std::min(profile_[a].values.size(), profile_[b].values.size());
        const bool few = columns_.width > 3 && 3 * profile_[odd].values.size() <= values.values.size();
        const bool layers = few && profile_[odd].sorted && numbers &&
                            values.values.size() > profile_[kept].values.size() &&
                            profile_.repeated_share(a, b) > 0.5 && profile_.shared(kept, other) > 0 && !values.sorted;
        if (!layers && !(kin && (few || strangers))) continue;
        reading_.warn(0, columns_.name_of(odd) + " was read as nodes, but may hold " +
                             (few ? "layers" : "times, row numbers or kinds") + ": " + columns_.name_of(kept) +
                             " and " + columns_.name_of(other) + " are more alike. If so, use --source " +
                             std::to_string(kept + 1) + " --target " + std::to_string(other + 1) +
                             (few ? ", and --layer for one layer." : "."));
        return true;
      }
    }
    return false;
  }

  /// Columns with no label in common may be people and things, as in a log, or nodes and their counts.
  void doubt_two_kinds() {
    if (columns_.body.size() < 3 || profile_.shared(ends_.source, ends_.target) > 0) return;
    if (layout_.source.list_mark != 0 || layout_.target.list_mark != 0) return;
    const bool log = std::ranges::any_of(unused_, [&](std::size_t column) { return columns_.is_time(column); });
    const bool unlike = (profile_[ends_.source].numbers > 0) != (profile_[ends_.target].numbers > 0);
    // With no header, only a row for each node and a word for its class stands out.
    if (!columns_.top.header && (profile_[ends_.target].numbers > 0 || !unlike || columns_.body.size() < 10 ||
                                 !profile_[ends_.source].is_distinct()))
      return;
    const bool named = is_named(ends_.source, "target dst") || is_named(ends_.target, "source src");
    const bool sure = columns_.whole || unlike;
    reading_.note(
        0,
        columns_.name_of(ends_.source) + " and " + columns_.name_of(ends_.target) + " have no label in common" +
            (sure ? "" : " in the first rows") + ", so this may be no network but " +
            (log ? "a log of events" : "two kinds of thing, or nodes and their counts or classes") +
            ". If each row is an edge, say so with --source and --target.",
        (sure && (log || unlike || layout_.weight == kNoColumn)) || named ? Note::Level::warning : Note::Level::info);
  }

  /// Whether a column's values could be neighbours: in a short table any can, and in a long one some are labels.
  [[nodiscard]] bool holds_labels(std::size_t column) const {
    return columns_.body.size() < 5 ||
           profile_.shared(column, ends_.source) + profile_.shared(column, ends_.target) > 0;
  }

  /// With no header, only the values can show that a column of nodes holds weights, or the other way round.
  void doubt_the_roles() {
    const auto has_fraction = [&](std::size_t column) {
      return std::ranges::any_of(profile_[column].values, [](std::string_view cell) {
        return (cell.starts_with("0.") && is_numeric(cell)) || cell.starts_with("{'");
      });
    };
    const bool versions = profile_[ends_.source].fractions + profile_[ends_.source].whole_floats > 0;
    if (has_fraction(ends_.target) && !has_fraction(ends_.source) && !versions) {
      reading_.warn(0, columns_.name_of(ends_.target) +
                           " was read as nodes, but looks like weights. Each row should be a source, a target and "
                           "perhaps a weight.");
    }
    const std::size_t rows = columns_.body.size();
    if (layout_.weight != 2 || !options_.prob_column.empty() || rows < 3 || !holds_labels(2)) return;
    if (profile_[0].wholes < rows || profile_[2].wholes < rows || !profile_[0].is_distinct()) return;
    if (2 * profile_[2].values.size() <= rows || profile_[2].values.size() < 3) return;
    reading_.warn(0, std::string("column 3 was read as weights, but may hold nodes. If each row lists a node and its "
                                 "neighbours, use --format adjacency") +
                         (profile_[0].counts_rows() ? "; if column 1 numbers the rows, --source 2 --target 3." : "."));
  }

  /// Whole numbers in three columns may be `t i j` or `i j t`, with times that count from 1.
  void doubt_the_clock() {
    const auto rises = [](const SampleRow& row) { return parse_count(row[1]) < parse_count(row[2]); };
    if (columns_.body.size() < 5 || !profile_[2].all(profile_[2].wholes) || profile_[2].values.size() < 3) return;
    const bool last = profile_[2].sorted && profile_.repeated_share(0, 1) >= kManyRepeats;
    const bool first = profile_[0].sorted && profile_.kinship(1, 2) >= 0.5 && std::ranges::all_of(columns_.body, rises);
    if (!first && !last) return;
    reading_.warn(0, last ? "column 3 was read as weights, but may hold the times of contacts. Their order is then "
                            "ignored, which overstates the spread."
                          : "column 1 was read as nodes, but may hold the times of contacts `t i j`. If so, use "
                            "--source 2 --target 3 --undirected.");
  }

  void note_time(std::size_t column) {
    const bool contacts = ends_.after_time || profile_.repeated_share(ends_.source, ends_.target) >= kManyRepeats;
    const bool one_way = ends_.by_position && !reading_.undirected;
    reading_.note(0,
                  "the times in " + columns_.name_of(column) + " are ignored, and with them the order of the " +
                      (contacts ? "contacts. That overstates the spread: influence can pass along a contact that came "
                                  "before it arrived. Each row is one more chance."
                                : "edges. If each edge is one contact in time, that overstates the spread.") +
                      (contacts && one_way ? " If contacts go both ways, use --undirected." : ""),
                  contacts ? Note::Level::warning : Note::Level::info);
  }

  void note_signs(std::size_t column) {
    const ColumnProfile& values = profile_[column];
    const auto is_hostile = [](std::string_view cell) {
      return is_among(lower_case(cell), "negative neg distrust dislike dislikes enemy foe");
    };
    const bool words =
        std::ranges::any_of(values.values, is_hostile) || (values.values.contains("-") && values.values.contains("+"));
    const bool numbers = values.negatives > 0 && values.all(values.numbers) && is_named(column, kStrengthWords);
    if (!numbers && (!words || values.values.size() > kFewKinds)) return;
    reading_.warn(0, "some edges are negative in " + columns_.name_of(column) +
                         ", and spread influence like the others. If they stand for distrust or dislike, remove them.");
  }

  /// A melted matrix has a row for every pair, and 0 or FALSE where there is no tie.
  void note_zeros(std::size_t column) {
    const ColumnProfile& values = profile_[column];
    if (layout_.weight != kNoColumn || values.negatives > 0) return;
    const std::size_t pairs = profile_[ends_.source].values.size() * profile_[ends_.target].values.size();
    const bool melted = unused_.size() == 1 && columns_.body.size() >= 6 && 2 * columns_.body.size() > pairs;
    if (!melted && !is_named(column, kStrengthWords)) return;
    const auto is_false = [&](const SampleRow& row) { return lower_case(row[column]) == "false"; };
    const std::size_t falses = std::ranges::count_if(columns_.body, is_false);
    const std::size_t zeros = values.all(values.numbers) ? values.zeros : falses;
    if (3 * zeros < values.filled || zeros == values.filled) return;
    const std::string zero = falses > 0 ? "FALSE" : "0";
    reading_.warn(0, "many rows have " + zero + " in " + columns_.name_of(column) +
                         ", and are edges like the others. If " + zero + " means that there is no tie, remove them.");
  }

  void note_layers(std::size_t column) {
    const ColumnProfile& values = profile_[column];
    const bool layers = is_named(column, "layer");
    const bool kinds = is_named(column, "type kind relation relationship interaction network") &&
                       values.values.size() <= kFewKinds && !values.is_distinct();
    if (values.values.size() < 2 || (!layers && !kinds)) return;
    const std::set<std::string> sorted(values.values.begin(), values.values.end());
    reading_.note(0,
                  std::string("joined the ") + (layers ? "layers" : "kinds") + " of " + columns_.name_of(column) +
                      " into one network: " + list_of_names({sorted.begin(), sorted.end()}) +
                      ". Choose one with --layer.",
                  layers ? Note::Level::warning : Note::Level::info);
  }

  /// Who retweets, follows or cites another is the one who was influenced.
  void note_direction(std::size_t column) {
    constexpr std::string_view kBackward =
        "retweet retweets retweeted follows follow following followed repliesto reply cites";
    const ColumnProfile& values = profile_[column];
    if (options_.reverse || reading_.undirected || ends_.source > ends_.target || !options_.source.empty()) return;
    const auto backward = std::ranges::count_if(columns_.body, [&](const SampleRow& row) {
      return is_among(plain_name(row[column].substr(0, 20)), kBackward);
    });
    const bool counted = is_named(column, "retweets retweet") && values.all(values.numbers);
    if (!counted && (backward == 0 || 4 * static_cast<std::size_t>(backward) < values.filled)) return;
    reading_.note(0,
                  columns_.name_of(column) + " suggests that " + columns_.name_of(ends_.source) +
                      " retweets, follows or cites " + columns_.name_of(ends_.target) +
                      ". If so, influence runs the other way: use --reverse.",
                  counted ? Note::Level::info : Note::Level::warning);
  }

  void list_unused(bool guessed) {
    constexpr std::size_t kNamed = 8;
    if (unused_.empty()) return;
    std::vector<std::string> numeric;
    for (std::size_t i = 0; i < std::min(unused_.size(), kProfiledColumns); ++i) {
      const std::size_t column = unused_[i];
      if (profile_[column].numbers == 0 || columns_.is_time(column) || columns_.is_index(column)) continue;
      if (column + 1 == ends_.source && ends_.by_position) continue;
      if (numeric.size() < kNamed)
        numeric.push_back(columns_.name_of(column).substr(std::string_view("column ").size()));
    }
    std::string text =
        "ignored " + (unused_.size() == 1 ? columns_.name_of(unused_[0]) : count_text(unused_.size(), "other column")) +
        ".";
    if (layout_.weight == kNoColumn && !numeric.empty()) {
      text += " Probabilities can be named with --prob-column";
      for (std::size_t i = 0; i < numeric.size() && unused_.size() > 1; ++i)
        text += (i == 0 ? ", such as " : " or ") + numeric[i];
      text += ".";
    }
    const bool lists = guessed && !columns_.top.header && ends_.source == 0 && options_.prob_column.empty() &&
                       holds_labels(unused_[0]);
    if (lists) text += " If each row lists a node and its neighbours, use --format adjacency.";
    const bool most = guessed && !columns_.top.header && unused_.size() > kNamed;
    if (most) text += " That is most of the file; if it is a matrix, use --format matrix.";
    reading_.note(0, text, lists || most ? Note::Level::warning : Note::Level::info);
  }

  const Columns& columns_;
  const TableProfile& profile_;
  const ChosenEnds& ends_;
  const EdgeLayout& layout_;
  Reading& reading_;
  const ReadOptions& options_;
  std::vector<std::size_t> unused_;
};

}  // namespace

void note_other_columns(const Columns& columns, const ChosenEnds& ends, const EdgeLayout& layout, Reading& reading) {
  OtherColumns(columns, ends, layout, reading).note();
}

}  // namespace seedwise::io
