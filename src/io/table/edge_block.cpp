#include "io/table/edge_block.hpp"

#include <algorithm>
#include <bit>

#include "base/text.hpp"
#include "io/table/profile.hpp"
#include "io/text/numbers.hpp"
#include "io/text/plain_fields.hpp"

namespace seedwise::io {
namespace {

bool contains_text(const std::vector<std::string>& texts, std::string_view text) {
  return std::ranges::find(texts, text) != texts.end();
}

}  // namespace

EdgeBlock::EdgeBlock(const EdgeLayout& layout, Reading& reading)
    : layout_(layout),
      reading_(reading),
      left_(layout.source.index < layout.target.index ? layout.source : layout.target),
      right_(&left_ == &layout.source ? layout.target : layout.source),
      weighted_(layout.weight != kNoColumn),
      lists_(left_.list_mark != 0 || right_.list_mark != 0 || !layout.more_targets.empty()),
      plain_(std::endian::native == std::endian::little && right_.index == 1 && left_.nulls.empty() &&
             right_.nulls.empty() && !lists_ && layout.layer == kNoColumn && layout.type == kNoColumn &&
             (!weighted_ || (layout.weight == 2 && !layout.weight_in_dictionary && !layout.dialect.decimal_comma))) {}

bool EdgeBlock::take() {
  TextSource& source = reading_.source;
  const std::string_view text = peek_rows(source, layout_.dialect, source.limits().block_bytes);
  text_.reserve(text.size() + kPadding);
  text_.assign(text).append(kPadding, '\0');
  rows_.emplace(std::string_view(text_).substr(0, text.size()), source.line(), layout_.dialect, source);
  const std::uint64_t first_line = source.line();
  source.consume(text.size());
  const std::size_t most_edges = (source.line() - first_line) * (layout_.type == kNoColumn ? 1 : 2);
  keys_.resize(std::max(keys_.size(), 2 * most_edges));
  if (weighted_) weights_.resize(keys_.size() / 2);
  return !text.empty();
}

void EdgeBlock::parse() {
  key_count_ = both_ways_ = mirrored_ = 0;
  edgeless_.clear();
  faults_ = {};
  odd_ = {};
  while (true) {
    if (plain_) parse_plain_lines();
    const Rows::Step step = rows_->step();
    if (step == Rows::Step::end) return;
    if (step == Rows::Step::open_quote) rows_->fail_open_quote();
    if (step == Rows::Step::row) parse_row();
    if (step != Rows::Step::comment) continue;
    ++odd_.comments;
    if (could_be_row_below(rows_->written(), layout_.dialect)) odd_.commented.add(rows_->line(), rows_->written());
  }
}

/// Stops at the first line that is anything else, or has any fault, and leaves it to `parse_row`.
void EdgeBlock::parse_plain_lines() {
  const char separator = layout_.dialect.separator;
  const char other = separator == Dialect::kBlanks ? '\t' : separator;
  const std::uint64_t first_id = layout_.last_id > 0 ? 1 : 0;
  const std::uint64_t ids = layout_.last_id > 0 ? layout_.last_id : LabelKey::kHashed;
  const auto read_key = [&](const char* at, LabelKey& key) {
    const char* const stop = read_number_key(at, key);
    if (stop == nullptr || (*stop != separator && *stop != other && *stop != '\n')) return read_plain_text(at, key);
    return key.tag - first_id < ids ? stop : nullptr;
  };
  const double most = faults_.above_one.empty() ? 1 : std::numeric_limits<double>::max();
  const char* const start = rows_->rest().data();
  const char* const end = start + rows_->rest().size();
  const char* line = start;
  LabelKey* keys = keys_.data() + key_count_;
  for (const char* at = line; line != end; line = ++at, keys += 2) {
    at = read_key(at, keys[0]);
    if (at == nullptr || (*at != separator && *at != other)) break;
    at = read_key(at + 1, keys[1]);
    if (at == nullptr || keys[0].tag == keys[1].tag) break;
    if (weighted_) {
      double& weight = weights_[(keys - keys_.data()) / 2];
      at = *at == separator || *at == other ? read_plain_weight(at + 1, end, weight) : nullptr;
      if (at == nullptr || !(weight <= most)) break;
    }
    if (*at != '\n') break;
  }
  const std::size_t added = keys - keys_.data() - key_count_;
  key_count_ += added;
  rows_->skip(line - start, added / 2);
}

const char* EdgeBlock::read_plain_text(const char* at, LabelKey& key) const {
  if (layout_.last_id > 0 || left_.written_as_floats || right_.written_as_floats) return nullptr;
  const char* const end = read_text_key(at, layout_.dialect.separator, reading_.source.limits().label_bytes, key);
  if (end == nullptr || is_missing_mark(key.text())) return nullptr;
  return !layout_.header.empty() && key.text() == layout_.header[0] ? nullptr : end;
}

void EdgeBlock::parse_row() {
  const Rows& row = *rows_;
  if (std::ranges::equal(row.fields(), layout_.header, {}, &Field::text)) {
    return odd_.repeated_header.add(row.line(), row.written());
  }
  check_row();
  if (layout_.layer != kNoColumn && row[layout_.layer] != reading_.options.layer) {
    ++odd_.other_layers;
    return;
  }
  if (lists_) return parse_lists();
  bool missing = false;
  const std::optional<LabelKey> left = key_of(left_, row[left_.index], missing);
  const std::optional<LabelKey> right = key_of(right_, row[right_.index], missing);
  if (!left || !right) return push_lone(left ? left : right, missing);
  push_edge(*left, *right);
}

/// A row that may name several nodes at one end.
void EdgeBlock::parse_lists() {
  const Rows& row = *rows_;
  bool missing = false;
  const auto keys_in = [&](const NodeColumn& column) {
    std::vector<std::string_view> labels = split_cell(row[column.index], column.list_mark);
    if (&column == &layout_.target) {
      for (const std::size_t more : layout_.more_targets) labels.push_back(row[more]);
    }
    std::vector<LabelKey> keys;
    for (const std::string_view label : labels) {
      if (const std::optional<LabelKey> key = key_of(column, label, missing)) keys.push_back(*key);
    }
    return keys;
  };
  const std::vector<LabelKey> lefts = keys_in(left_);
  const std::vector<LabelKey> rights = keys_in(right_);
  if (lefts.empty() && rights.empty()) push_lone(std::nullopt, missing);
  for (const LabelKey& left : lefts) {
    if (rights.empty()) push_lone(left, false);
    for (const LabelKey& right : rights) push_edge(left, right);
  }
  for (std::size_t i = 0; lefts.empty() && i < rights.size(); ++i) push_lone(rights[i], false);
}

void EdgeBlock::push_edge(const LabelKey& left, const LabelKey& right) {
  const Rows& row = *rows_;
  const bool loop = left == right;
  if (loop) note_root(left);
  const double weight =
      weighted_ && !loop ? reading_.weight_field.read(weight_text(), row.line(), reading_.source, faults_) : 0;
  push(left, right, weight);
  if (!is_undirected()) return;
  ++both_ways_;
  if (loop || reading_.undirected) return;
  push(right, left, weight);
  ++mirrored_;
}

void EdgeBlock::push_lone(const std::optional<LabelKey>& key, bool missing) {
  const Rows& row = *rows_;
  (missing ? odd_.missing : key ? odd_.lone : odd_.no_node).add(row.line(), row.written());
  if (!key) return;
  const bool unsplit =
      !row.fields()[0].quoted && row.written().find(layout_.dialect.separator) == std::string_view::npos;
  if (unsplit && row[0].find_first_of(",;|\t ") != std::string_view::npos) odd_.other_separator.add(row.line(), row[0]);
  note_root(*key);
  edgeless_.push_back(key_count_);
  push(*key, *key, 0);
}

void EdgeBlock::note_root(const LabelKey& key) {
  for (std::size_t mark = 0; mark < kDoubtfulMarks.size(); ++mark) {
    if (key.text() == kDoubtfulMarks[mark]) odd_.root_marks.set(mark);
  }
}

void EdgeBlock::check_row() const {
  const Rows& row = *rows_;
  if (row.fields().size() > layout_.width) {
    reading_.source.fail(row.line(), "this row has " + count_text(row.fields().size(), "field") +
                                         ", but the table has " + count_text(layout_.width, "column") + ": " +
                                         in_quotes(row.written()) +
                                         ".\nQuote any label that holds a separator. If rows list a node's neighbours, "
                                         "use --format adjacency; to ignore the extra fields, --format edgelist.");
  }
  for (std::size_t column = 0; layout_.last_id > 0 && column < 2; ++column) {
    const std::uint64_t id = parse_count(row[column]).value_or(0);
    if (id >= 1 && id <= layout_.last_id && row[column][0] != '0') continue;
    reading_.source.fail(row.line(), "expected two indices from 1 to " + std::to_string(layout_.last_id) +
                                         ", as the size line says, but found " + in_quotes(row.written()) + ".");
  }
}

std::optional<LabelKey> EdgeBlock::key_of(const NodeColumn& column, std::string_view label, bool& missing) const {
  if (column.written_as_floats && label.ends_with(".0")) label.remove_suffix(2);
  if (label.empty() || contains_text(column.nulls, label)) return std::nullopt;
  if (!column.all_are_names && !is_digit(label[0]) && is_missing_mark(label) && !contains_text(column.names, label) &&
      !(column.quotes_make_names && !lists_ && rows_->fields()[column.index].quoted)) {
    missing = true;
    return std::nullopt;
  }
  reading_.source.check_label(rows_->line(), label);
  return LabelKey::of(label);
}

std::string_view EdgeBlock::weight_text() const {
  if (!layout_.weight_in_dictionary) return (*rows_)[layout_.weight];
  return dictionary_entry(rows_->written(), reading_.options.prob_column);
}

bool EdgeBlock::is_undirected() const {
  if ((*rows_)[layout_.type].empty()) return false;
  const std::string type = lower_case((*rows_)[layout_.type]);
  if (type == "directed" || type == "undirected") return type != "directed";
  if (type == "true" || type == "false") return type == "false";  // In a column named "directed".
  if (const std::optional<bool> both_ways = means_both_ways((*rows_)[layout_.type])) return *both_ways;
  reading_.source.fail(rows_->line(),
                       "the type " + in_quotes((*rows_)[layout_.type]) + " is neither Directed nor Undirected.");
}

void EdgeBlock::push(const LabelKey& first, const LabelKey& second, double weight) {
  if (key_count_ == keys_.size()) {  // Only lists give more edges than `take` makes room for.
    keys_.resize(2 * key_count_ + 2);
    if (weighted_) weights_.resize(keys_.size() / 2);
  }
  if (weighted_) weights_[key_count_ / 2] = weight;
  keys_[key_count_++] = first;
  keys_[key_count_++] = second;
}

void EdgeBlock::commit(OddRows& odd) {
  nodes_.resize(key_count_);
  reading_.draft.labels().intern({keys_.data(), key_count_}, nodes_.data());
  for (const std::size_t key : edgeless_) nodes_[key] = kNoNode;
  if ((&left_ == &layout_.source) == reading_.options.reverse) {
    for (std::size_t key = 0; key < key_count_; key += 2) std::swap(nodes_[key], nodes_[key + 1]);
  }
  reading_.draft.add_edges(nodes_, {weights_.data(), weighted_ ? key_count_ / 2 : 0});
  reading_.faults.merge(faults_);
  reading_.edges_listed += key_count_ / 2 - edgeless_.size() - mirrored_;
  reading_.listed_both_ways += both_ways_;
  odd.merge(odd_);
}

}  // namespace seedwise::io
