#include "io/container/bytes.hpp"

#include <algorithm>
#include <atomic>

#include "base/text.hpp"
#include "io/container/archive.hpp"
#include "io/container/members.hpp"

namespace seedwise::io {
namespace {

std::atomic<Unpacker> stand_in = nullptr;
std::atomic<bool> stand_in_takes_all = false;

Unpacker unpacker_for(Packing packing, const std::string& name) {
  if (!is_columnar(packing) && !stand_in_takes_all && built_in_unpacker() != nullptr) return built_in_unpacker();
  if (stand_in != nullptr) return stand_in;
  const std::string kind(to_string(packing));
  if (is_columnar(packing)) {
    throw InputError(
        name + ": this is a table in the " + kind +
        " format, not text.\nThe Python package reads it, after `pip install pyarrow`. Or save it as CSV.");
  }
  throw InputError(name + ": this is packed with " + kind +
                   ", and this seedwise was built without libarchive.\nUnpack it first, or save a workbook as CSV.");
}

/// An archive and the stream that it reads. As a stream, it is the entry that `next` has moved to.
class EntryStream : public Stream {
 public:
  EntryStream(Packing packing, std::unique_ptr<Stream> packed, std::string name)
      : packing_(packing), name_(std::move(name)), packed_(std::move(packed)) {
    const Unpacker unpacker = unpacker_for(packing, name_);
    explained([&] { archive_ = unpacker(packing, *packed_); });
  }

  std::optional<std::string> next() {
    std::optional<std::string> entry;
    explained([&] { entry = archive_->next(); });
    ended_ = !entry;
    return entry;
  }

  std::size_t read(char* into, std::size_t size) override {
    std::size_t got = 0;
    explained([&] {
      while (got < size && !ended_) {
        const std::size_t more = archive_->read(into + got, size - got);
        ended_ = more == 0;
        got += more;
      }
    });
    return got;
  }
  /// Reads what follows the last entry.
  void drain() {
    std::string block(std::size_t{16} << 10, '\0');
    while (packed_->read(block.data(), block.size()) == block.size()) continue;
  }
  [[nodiscard]] std::uint64_t taken() const override { return packed_->taken(); }
  void settle() override { packed_->settle(); }

 private:
  template <class Action>
  void explained(Action action) const {
    try {
      action();
    } catch (const DamagedArchive& damage) {
      throw InputError(name_ + ": cannot unpack the " + std::string(to_string(packing_)) +
                       " data: " + printable(damage.cause) + ".\nCopy or download the file again, or unpack it first.");
    }
  }

  Packing packing_;
  std::string name_;
  std::unique_ptr<Stream> packed_;
  std::unique_ptr<Archive> archive_;
  bool ended_ = false;
};

/// Holds a layer's output against the size of the file itself, so that layers cannot multiply their ratios.
class MeteredStream : public Stream {
 public:
  MeteredStream(std::unique_ptr<Stream> inner, std::string name, const ReadLimits& limits)
      : inner_(std::move(inner)), name_(std::move(name)), limits_(limits) {}

  std::size_t read(char* into, std::size_t size) override {
    const std::size_t got = inner_->read(into, size);
    unpacked_ += got;
    if (unpacked_ <= limits_.unpacked_bytes + limits_.unpacked_ratio * taken()) return got;
    throw InputError(name_ + ": the first " + count_text(taken(), "byte") + " unpack to " +
                     count_text(unpacked_, "byte") + ", which is past the limit of " +
                     std::to_string(limits_.unpacked_ratio) + " times.\nIf the file is sound, unpack it first.");
  }
  [[nodiscard]] std::uint64_t taken() const override { return inner_->taken(); }
  void settle() override { inner_->settle(); }

 private:
  std::unique_ptr<Stream> inner_;
  std::string name_;
  ReadLimits limits_;
  std::uint64_t unpacked_ = 0;
};

/// A zip file's index is read whole before its first name is known, so only its size can stop a huge one in time.
class IndexStream : public Stream {
 public:
  IndexStream(std::unique_ptr<Stream> inner, std::uint64_t most, std::string refusal)
      : inner_(std::move(inner)), most_(most), refusal_(std::move(refusal)) {}

  std::size_t read(char* into, std::size_t size) override {
    const std::size_t got = inner_->read(into, size);
    if (got > most_) throw InputError(refusal_);
    most_ -= got;
    return got;
  }
  void end_index() { most_ = UINT64_MAX; }
  [[nodiscard]] std::uint64_t taken() const override { return inner_->taken(); }
  [[nodiscard]] std::optional<std::uint64_t> size() const override { return inner_->size(); }
  void seek(std::uint64_t place) override { inner_->seek(place); }

 private:
  std::unique_ptr<Stream> inner_;
  std::uint64_t most_;
  std::string refusal_;
};

}  // namespace

void use_stand_in(Unpacker unpacker, bool for_everything) {
  stand_in = unpacker;
  stand_in_takes_all = for_everything;
}

Bytes Bytes::open(const std::filesystem::path& path, const ReadLimits& limits, std::string sheet) {
  const std::string name = path == "-" ? "standard input" : printable(path.string());
  Bytes bytes(name, open_file(path, name, limits.held_bytes), limits, std::move(sheet));
  bytes.unwrap();
  return bytes;
}

Bytes Bytes::in_memory(std::string name, std::string content, const ReadLimits& limits, std::string sheet) {
  Bytes bytes(std::move(name), open_memory(std::move(content)), limits, std::move(sheet));
  bytes.unwrap();
  return bytes;
}

Bytes::Bytes(std::string name, Opener opener, const ReadLimits& limits, std::string sheet)
    : name_(std::move(name)), limits_(limits), sheet_(std::move(sheet)), opener_(std::move(opener)) {}

std::size_t Bytes::read(char* into, std::size_t size) {
  const std::size_t held = start_.copy(into, size, used_);
  used_ += held;
  return held + stream_->read(into + held, size - held);
}

void Bytes::start_stream() {
  stream_ = opener_();
  start_.resize(kSignatureBytes);
  start_.resize(stream_->read(start_.data(), start_.size()));
  used_ = 0;
}

void Bytes::unwrap() {
  for (start_stream(); const std::optional<Packing> packing = packing_of(name_, start_); start_stream()) {
    if (packings_.size() == limits_.packings) {
      throw InputError(name_ + ": the packing is past the limit of " + count_text(limits_.packings, "layer") +
                       ".\nIf the file is sound, unpack it first.");
    }
    packings_.push_back(*packing);
    if ((packing == Packing::zip || is_columnar(*packing)) && !stream_->size()) hold_in_memory(*packing);
    if (packing != Packing::zip && packing != Packing::tar) {
      enter(*packing, 0);
      continue;
    }
    stream_.reset();
    std::vector<std::string> entries = list_entries(*packing);
    if (packing == Packing::zip && std::ranges::count(entries, "xl/workbook.xml") > 0) {
      parts_ = std::move(entries);
      packings_.pop_back();
      // Cells that repeat a string, or skip columns, unpack once more.
      limits_.held_bytes = std::min<std::uint64_t>(
          limits_.held_bytes, limits_.unpacked_bytes + limits_.unpacked_ratio * opener_()->size().value_or(0));
      return;
    }
    const std::size_t entry = choose_member(entries, name_, sheet_, notes_);
    enter(*packing, entry);
    name_ += "/" + printable(entries[entry]);
  }
  stream_->settle();
  if (sheet_.empty()) return;
  throw InputError(name_ + ": there is no sheet or packed file " + in_quotes(sheet_) + " here.\nLeave --sheet out.");
}

void Bytes::enter(Packing packing, std::size_t entry) {
  opener_ = [outer = opener_, packing, entry, name = name_, limits = limits_] {
    if (packing == Packing::gzip) return std::make_unique<MeteredStream>(gunzip(outer(), name), name, limits);
    auto stream = std::make_unique<EntryStream>(packing, outer(), name);
    for (std::size_t passed = 0; passed <= entry && stream->next();) ++passed;
    return std::make_unique<MeteredStream>(std::move(stream), name, limits);
  };
}

/// For the packings that have their index at the end.
void Bytes::hold_in_memory(Packing packing) {
  constexpr std::size_t kBlock = std::size_t{64} << 10;
  stream_->settle();
  std::string content = start_;
  for (std::size_t got = kBlock; got == kBlock;) {
    content.resize(content.size() + kBlock);
    got = stream_->read(content.data() + content.size() - kBlock, kBlock);
    content.resize(content.size() - kBlock + got);
    if (content.size() <= limits_.held_bytes) continue;
    throw InputError(name_ + ": " + std::string(to_string(packing)) +
                     " data in a pipe or in other packing is held in memory, and this is past the limit of " +
                     count_text(limits_.held_bytes, "byte") + ".\nGive it as a file of its own.");
  }
  opener_ = open_memory(std::move(content), stream_->taken());
}

std::vector<std::string> Bytes::list_entries(Packing packing) const {
  constexpr std::size_t kLongestName = 4096;
  constexpr std::uint64_t kIndexBytes = std::uint64_t{8} << 20;  // Some 800 for each member that is allowed.
  const std::string too_many = name_ + ": the archive is past the limit of " + count_text(limits_.members, "member") +
                               ".\nUnpack the file that holds the network, and give that.";
  auto stream = std::make_unique<IndexStream>(opener_(), packing == Packing::zip ? kIndexBytes : UINT64_MAX, too_many);
  IndexStream& index = *stream;
  EntryStream archive(packing, std::move(stream), name_);
  std::vector<std::string> entries;
  while (const std::optional<std::string> entry = archive.next()) {
    index.end_index();
    if (entries.size() == limits_.members) throw InputError(too_many);
    entries.push_back(entry->substr(entry->size() - std::min(entry->size(), kLongestName)));
  }
  // A compressor's checksum comes after the tar archive's own end.
  if (packing == Packing::tar) archive.drain();
  return entries;
}

std::optional<Bytes> Bytes::part(const std::string& path) const {
  const auto found = std::ranges::find(parts_, lower_case(path), lower_case);
  if (found == parts_.end()) return std::nullopt;
  Bytes part(name_, opener_, limits_, "");
  part.enter(Packing::zip, found - parts_.begin());
  part.name_ += "/" + printable(path);
  part.start_stream();
  return part;
}

void Bytes::become(std::string text, std::vector<Note> notes) {
  opener_ = open_memory(std::move(text));
  parts_.clear();
  notes_.insert(notes_.end(), notes.begin(), notes.end());
  start_stream();
}

}  // namespace seedwise::io
