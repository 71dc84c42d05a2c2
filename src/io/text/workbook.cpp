// SpreadsheetML: `xl/workbook.xml` names the sheets, its relationships say where they are, and most text cells hold
// only a place in a list of shared strings.

#include "io/text/workbook.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include "base/text.hpp"
#include "io/container/members.hpp"
#include "io/text/numbers.hpp"
#include "io/text/xml.hpp"

namespace seedwise::io {
namespace {

constexpr std::uint64_t kSheetRows = 1'048'576;
constexpr std::uint64_t kSheetColumns = 16'384;

[[noreturn]] void refuse_workbook(const Bytes& workbook, const std::string& cause) {
  throw InputError(workbook.name() + ": " + cause + ".\nOpen it in a spreadsheet program, and save the sheet as CSV.");
}

void check_held(std::size_t size, const Bytes& workbook) {
  if (size <= workbook.limits().held_bytes) return;
  refuse_workbook(workbook,
                  "the workbook's text is past the limit of " + count_text(workbook.limits().held_bytes, "byte"));
}

void parse_part(const Bytes& workbook, const std::string& path, XmlHandler& handler) {
  std::optional<Bytes> part = workbook.part(path);
  if (!part) refuse_workbook(workbook, "the workbook lacks its part " + in_quotes(path));
  TextSource source(std::move(*part));
  parse_xml(source, handler);
}

/// The workbook's sheets, and where their parts and the shared strings are.
class SheetIndex : public XmlHandler {
 public:
  explicit SheetIndex(const Bytes& workbook) : workbook_(workbook) {
    parse_part(workbook, "xl/_rels/workbook.xml.rels", *this);
    parse_part(workbook, "xl/workbook.xml", *this);
  }

  std::vector<std::string> names, paths;
  std::optional<std::size_t> first_visible;
  std::string strings_path;

 private:
  void open(const XmlTag& tag) override {
    if (tag.name == "Relationship") {
      const std::string target(tag["Target"].value_or(""));
      const std::string path = target.starts_with('/') ? target.substr(1) : "xl/" + target;
      const std::string_view type = tag["Type"].value_or("");
      if (type.ends_with("/sharedStrings")) strings_path = path;
      if (type.ends_with("/worksheet")) sheets_[std::string(tag["Id"].value_or(""))] = path;
    } else if (tag.name == "sheet") {
      const auto found = sheets_.find(std::string(tag.prefixed("id").value_or("")));
      if (found == sheets_.end()) return;  // A chart.
      if (!first_visible && tag["state"].value_or("visible") == "visible") first_visible = names.size();
      names.emplace_back(tag["name"].value_or(""));
      paths.push_back(std::move(found->second));
      sheets_.erase(found);
    }
    const std::size_t limit = workbook_.limits().members;
    if (sheets_.size() > limit)
      refuse_workbook(workbook_, "the workbook is past the limit of " + count_text(limit, "sheet"));
  }
  void text(std::string_view /*piece*/) override {}
  void close() override {}

  const Bytes& workbook_;
  std::map<std::string, std::string> sheets_;  // Paths, by the id of their relationship.
};

/// Characters that XML cannot hold are written as in `_x000D_`.
std::string without_cell_escapes(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; (at = text.find("_x")) != std::string_view::npos && at + 7 <= text.size();) {
    std::uint32_t code = 0;
    const char* const end = text.data() + at + 6;
    const bool escape = *end == '_' && std::from_chars(end - 4, end, code, 16).ptr == end && code > 0 && code < 0xD800;
    plain.append(text.substr(0, escape ? at : at + 2));
    if (escape && code != '\r') append_utf8(code, plain);
    text.remove_prefix(escape ? at + 7 : at + 2);
  }
  return plain.append(text);
}

/// Collects the text of `<v>` and `<t>` elements, apart from the hints on pronunciation.
class CellText : public XmlHandler {
 protected:
  explicit CellText(const Bytes& workbook) : workbook_(workbook) {}

  /// `item` names the element that holds one text.
  void enter(const XmlTag& tag, std::string_view item) {
    ++depth_;
    if (tag.name == item) {
      item_depth_ = depth_;
      text_.clear();
    }
    if (tag.name == "rPh") hint_depth_ = depth_;
    collecting_ = item_depth_ > 0 && hint_depth_ == 0 && (tag.name == "t" || tag.name == "v");
  }
  virtual void use(const std::string& text) = 0;

  const Bytes& workbook_;

 private:
  void text(std::string_view piece) override {
    if (collecting_) check_held(text_.append(piece).size(), workbook_);
  }
  void close() override {
    collecting_ = false;
    if (depth_ == hint_depth_) hint_depth_ = 0;
    if (depth_-- != item_depth_) return;
    item_depth_ = 0;
    use(text_);
  }

  std::string text_;
  std::size_t depth_ = 0, item_depth_ = 0, hint_depth_ = 0;
  bool collecting_ = false;
};

class SharedStrings : public CellText {
 public:
  SharedStrings(const Bytes& workbook, const std::string& path) : CellText(workbook) {
    if (!path.empty() && workbook.part(path)) parse_part(workbook, path, *this);
  }

  [[nodiscard]] std::string_view at(std::string_view place) const {
    const std::uint64_t index = parse_count(place).value_or(starts_.size());
    if (index >= starts_.size() - 1) refuse_workbook(workbook_, "a cell refers to a string that the workbook lacks");
    return std::string_view(all_).substr(starts_[index], starts_[index + 1] - starts_[index]);
  }

 private:
  void open(const XmlTag& tag) override { enter(tag, "si"); }
  void use(const std::string& text) override {
    starts_.push_back(all_.append(without_cell_escapes(text)).size());
    check_held(all_.size() + starts_.size() * sizeof(std::size_t), workbook_);
  }

  std::string all_;
  std::vector<std::size_t> starts_{0};
};

/// As the cell shows it: 0.1 for 0.10000000000000001. A number too long to be exact keeps an exponent.
std::string shown_number(const std::string& written) {
  const std::optional<double> number = parse_finite(written);
  if (!number || written.find_first_of(".eE") == std::string::npos) return written;
  const bool whole = *number == std::trunc(*number);
  if (whole && std::abs(*number) < 1e15) return std::to_string(static_cast<std::int64_t>(*number));
  return whole ? written : exact_text(*number);
}

class SheetWriter : public CellText {
 public:
  SheetWriter(const Bytes& workbook, const std::string& path, const SharedStrings& strings)
      : CellText(workbook), strings_(strings) {
    parse_part(workbook, path, *this);
  }

  std::string csv;
  std::string merged;  ///< The first range of merged cells that spans rows.

 private:
  void open(const XmlTag& tag) override {
    enter(tag, "c");
    if (tag.name == "row") start_row(tag["r"] ? parse_count(*tag["r"]).value_or(0) : row_ + 1);
    if (tag.name == "c") start_cell(tag);
    if (tag.name == "f") formula_ = true;
    if (tag.name == "mergeCell" && merged.empty()) {
      const std::string_view range = tag["ref"].value_or("");
      const auto row_of = [](std::string_view cell) { return cell.substr(cell.find_last_not_of("0123456789") + 1); };
      if (row_of(range.substr(0, range.find(':'))) != row_of(range)) merged = range;
    }
  }

  void start_row(std::uint64_t row) {
    if (row <= row_ || row > kSheetRows) refuse_workbook(workbook_, "the sheet's rows are out of order, or too many");
    csv.append(row - std::max<std::uint64_t>(row_, 1), '\n');
    row_ = row;
    column_ = 0;
    written_column_ = 1;
  }

  void start_cell(const XmlTag& tag) {
    std::uint64_t column = 0;
    for (const char c : tag["r"].value_or("").substr(0, 4))
      column = c >= 'A' && c <= 'Z' ? 26 * column + (c - 'A' + 1) : column;
    if (column == 0) column = column_ + 1;
    if (row_ == 0 || column <= column_ || column > kSheetColumns) {
      refuse_workbook(workbook_, "the cells of row " + std::to_string(row_) + " are out of order, or too many");
    }
    column_ = column;
    type_ = tag["t"].value_or("n");
    formula_ = false;
  }

  void use(const std::string& text) override {
    if (text.empty() && formula_ && type_ != "str") {
      refuse_workbook(workbook_, "a formula in row " + std::to_string(row_) + " was saved without its value");
    }
    if (text.empty()) return;
    csv.append(column_ - written_column_, ',');
    written_column_ = column_;
    if (type_ == "n") csv += shown_number(text);
    if (type_ == "b") csv += text == "0" ? "FALSE" : "TRUE";
    if (type_ == "s") write(strings_.at(text));
    if (type_ != "n" && type_ != "b" && type_ != "s") write(without_cell_escapes(text));
    check_held(csv.size(), workbook_);
  }

  void write(std::string_view cell) {
    const bool like_comment = column_ == 1 && cell.find_first_of("#%/`") == 0;
    if (!like_comment && cell.find_first_of(",\"\n\r") == std::string_view::npos) {
      csv += cell;
      return;
    }
    csv += '"';
    for (const char c : cell) csv.append(c == '"' ? 2 : 1, c);
    csv += '"';
  }

  const SharedStrings& strings_;
  std::uint64_t row_ = 0, column_ = 0, written_column_ = 1;
  std::string type_;
  bool formula_ = false;
};

}  // namespace

void turn_into_sheet(Bytes& workbook) {
  const SheetIndex index(workbook);
  if (index.names.empty()) refuse_workbook(workbook, "the workbook has no sheet of cells");
  const std::optional<std::size_t> chosen =
      workbook.sheet().empty() ? index.first_visible.value_or(0) : find_choice(index.names, workbook.sheet());
  if (!chosen) {
    throw InputError(workbook.name() + ": there is no sheet " + in_quotes(workbook.sheet()) +
                     ".\nGive --sheet one of " + list_of_names(index.names) + ".");
  }
  const SharedStrings strings(workbook, index.strings_path);
  SheetWriter sheet(workbook, index.paths[*chosen], strings);
  std::vector<std::string> others = index.names;
  others.erase(others.begin() + static_cast<std::ptrdiff_t>(*chosen));
  std::string text = workbook.name() + ": read the sheet " + in_quotes(index.names[*chosen]) + ".";
  if (!others.empty() && workbook.sheet().empty())
    text += " There is also " + list_of_names(others) + "; choose with --sheet.";
  std::vector<Note> notes{{Note::Level::info, text}};
  if (!sheet.merged.empty()) {
    notes.push_back({Note::Level::warning, workbook.name() + ": merged cells, such as " + in_quotes(sheet.merged) +
                                               ", count only in their first row. If they hold nodes, fill each row."});
  }
  workbook.become(std::move(sheet.csv), std::move(notes));
}

}  // namespace seedwise::io
