#include "io/formats/ucinet_header.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "io/table/sample.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

struct DlLayoutName {
  std::string_view names;
  DlHeader::Layout layout;
  bool two_mode = false;
};

constexpr auto kDlLayouts = std::to_array<DlLayoutName>({
    {"fullmatrix fm full", DlHeader::Layout::full},
    {"upperhalf uh", DlHeader::Layout::upper_half},
    {"lowerhalf lh", DlHeader::Layout::lower_half},
    {"edgelist1 el1 edgelist", DlHeader::Layout::edge_list},
    {"edgelist2 el2", DlHeader::Layout::edge_list, true},
    {"nodelist1 nl1 nodelist", DlHeader::Layout::node_list},
    {"nodelist2 nl2", DlHeader::Layout::node_list, true},
    {"nodelist1b nl1b", DlHeader::Layout::counted_node_list},
});

class DlHeaderReader {
 public:
  explicit DlHeaderReader(TextSource& source) : source_(source) {}

  DlHeader read() {
    while (header_.data_line == 0) {
      const std::optional<std::string_view> text = source_.next_line();
      if (!text)
        source_.fail(0,
                     "this UCINET DL file has no line \"DATA:\".\nPut its data in the same file, below such a line.");
      line_ = source_.line() - 1;
      for (std::string_view rest = trimmed(*text); !rest.empty() && header_.data_line == 0; rest = trimmed(rest)) {
        if (!take_phrase(rest)) take_labels(rest);
      }
    }
    end_labels();
    if (header_.rows == 0 || header_.columns == 0)
      source_.fail(line_, "expected the number of nodes above the data, such as \"N = 5\".");
    const bool labels_differ =
        !header_.row_labels.empty() && !header_.column_labels.empty() && header_.row_labels != header_.column_labels;
    header_.two_mode |= header_.rows != header_.columns || labels_differ;
    if (!header_.two_mode && header_.row_labels.empty()) header_.row_labels = header_.column_labels;
    return header_;
  }

 private:
  /// Removes a keyword, and the blanks, comma or equal sign after it.
  static bool take_keyword(std::string_view& text, std::string_view words) {
    const std::size_t end = std::min(text.find_first_of(" \t,=:"), text.size());
    if (end == 0 || !is_among(lower_case(text.substr(0, end)), words)) return false;
    text.remove_prefix(std::min(text.find_first_not_of(" \t,=", end), text.size()));
    return true;
  }

  /// Among labels, only a phrase with a colon, an equal sign or `embedded` is a keyword.
  bool take_phrase(std::string_view& text) {
    std::string_view rest = text;
    if (take_keyword(rest, "data") && (rest.starts_with(':') || (rest.empty() && labels_ == nullptr))) {
      header_.data_line = line_;
      header_.first_data = rest.substr(rest.empty() ? 0 : 1);
      return true;
    }
    if (take_labels_phrase(rest = text)) return text = rest, true;
    std::string_view first = rest = text;
    const bool assigns = take_word(first).find('=') != std::string_view::npos || trimmed(first).starts_with('=');
    if (labels_ != nullptr && !assigns) return false;
    if (!take_setting(rest)) {
      if (labels_ != nullptr) return false;
      source_.fail(line_, "expected a keyword of UCINET DL, such as N, FORMAT, LABELS: or DATA:, but found " +
                              in_quotes(text) + ".");
    }
    end_labels();
    return text = rest, true;
  }

  bool take_labels_phrase(std::string_view& rest) {
    const bool rows = take_keyword(rest, "row");
    const bool columns = !rows && take_keyword(rest, "col column");
    const bool matrices = !rows && !columns && take_keyword(rest, "matrix level lev");
    if (!take_keyword(rest, "labels label")) return false;
    const bool embedded = take_keyword(rest, "embedded");
    if (!embedded && !rest.starts_with(':') && !rest.empty()) return false;
    if (rest.starts_with(':')) rest.remove_prefix(1);
    end_labels();
    header_.rows_embedded |= embedded && !columns && !matrices;
    header_.columns_embedded |= embedded && !rows && !matrices;
    if (!embedded) labels_ = matrices ? &header_.matrix_labels : columns ? &header_.column_labels : &header_.row_labels;
    return true;
  }

  bool take_setting(std::string_view& rest) {
    if (take_keyword(rest, "dl")) return true;
    if (take_keyword(rest, "n")) return header_.rows = header_.columns = take_count(rest), true;
    if (take_keyword(rest, "nr")) return header_.rows = take_count(rest), true;
    if (take_keyword(rest, "nc")) return header_.columns = take_count(rest), true;
    if (take_keyword(rest, "nm")) return header_.matrices = take_count(rest), true;
    if (take_keyword(rest, "diagonal diag")) {
      header_.diagonal = !take_keyword(rest, "absent no");
      return !header_.diagonal || take_keyword(rest, "present yes");
    }
    if (!take_keyword(rest, "format")) return false;
    for (const DlLayoutName& known : kDlLayouts) {
      if (!take_keyword(rest, known.names)) continue;
      header_.layout = known.layout;
      header_.two_mode = known.two_mode;
      return true;
    }
    source_.fail(line_, "the UCINET DL format " + in_quotes(take_word(rest)) +
                            " is not read.\nExport the data as a full matrix or as edgelist1.");
  }

  std::uint64_t take_count(std::string_view& rest) {
    const std::optional<std::uint64_t> count = parse_count(take_dl_word(rest).value_or(""));
    if (count < 1) source_.fail(line_, "expected a count above 0, such as \"N = 5\".");
    rest.remove_prefix(std::min(rest.find_first_not_of(" \t,"), rest.size()));
    return *count;
  }

  void take_labels(std::string_view& rest) {
    if (phrases_line_ != line_) {
      phrases_line_ = line_;
      for (std::string_view all = rest; !all.empty(); all.remove_prefix(std::min(all.find(','), all.size() - 1) + 1)) {
        if (const std::string_view phrase = trimmed(all.substr(0, all.find(','))); !phrase.empty())
          phrases_.emplace_back(phrase);
      }
    }
    if (const std::optional<std::string_view> word = take_dl_word(rest)) labels_->emplace_back(*word);
  }

  /// Some programs write labels with spaces in them, between commas or one a line, and no quotes.
  void end_labels() {
    const std::uint64_t count = labels_ == &header_.matrix_labels   ? header_.matrices
                                : labels_ == &header_.column_labels ? header_.columns
                                                                    : header_.rows;
    if (labels_ != nullptr && labels_->size() > count && phrases_.size() == count) *labels_ = phrases_;
    labels_ = nullptr;
    phrases_.clear();
  }

  TextSource& source_;
  DlHeader header_;
  std::uint64_t line_ = 0, phrases_line_ = 0;
  std::vector<std::string>* labels_ = nullptr;  // The list that is being read.
  std::vector<std::string> phrases_;
};

}  // namespace

DlHeader take_dl_header(TextSource& source) { return DlHeaderReader(source).read(); }

std::optional<std::string_view> take_dl_word(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t,="), text.size()));
  if (text.empty()) return std::nullopt;
  const bool quoted = text[0] == '"' && text.find('"', 1) != std::string_view::npos;
  const std::size_t end = quoted ? text.find('"', 1) + 1 : std::min(text.find_first_of(" \t,="), text.size());
  const std::string_view word = quoted ? text.substr(1, end - 2) : text.substr(0, end);
  text.remove_prefix(end);
  return word;
}

}  // namespace seedwise::io
