#include "io/container/bytes.hpp"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

#include "base/text.hpp"
#include "seedwise/error.hpp"

namespace seedwise::io {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kGzipMagic = "\x1f\x8b";
constexpr std::size_t kPackedBlock = std::size_t{64} << 10;

struct BinaryKind {
  std::string_view magic, what, way_out;
};

constexpr std::string_view kSaveAsCsv = "Save it as CSV, and give that file.";
constexpr std::string_view kUnpack = "Unpack it first; only gzip is read as it is.";
constexpr auto kBinaryKinds = std::to_array<BinaryKind>({
    {"PK\x03\x04", "a spreadsheet (.xlsx, .ods) or a zip archive", "Save it as CSV, or unzip it, and give that file."},
    {"\xd0\xcf\x11\xe0", "an Excel workbook (.xls)", kSaveAsCsv},
    {"PAR1\x15", "a Parquet file", kSaveAsCsv},
    {"SQLite format 3\0"sv, "an SQLite database", kSaveAsCsv},
    {"%PDF-", "a PDF document", kSaveAsCsv},
    {"\xfd\x37zXZ", "compressed with xz", kUnpack},
    {"\x28\xb5\x2f\xfd", "compressed with zstd", kUnpack},
    {"7z\xbc\xaf", "a 7-Zip archive", kUnpack},
    {kGzipMagic, "gzipped twice", "Unpack it once first."},
});

std::string system_cause() { return std::generic_category().message(errno); }

}  // namespace

void refuse_binary_file(const std::string& name, std::string_view start) {
  const auto refuse = [&](std::string_view what, std::string_view way_out) {
    throw InputError(name + ": this is " + std::string(what) + ", not text.\n" + std::string(way_out));
  };
  for (const BinaryKind& kind : kBinaryKinds) {
    if (start.starts_with(kind.magic)) refuse(kind.what, kind.way_out);
  }
  if (start.starts_with("BZh") && start.find("1AY&SY") == 4) refuse("compressed with bzip2", kUnpack);
  if (start.size() > 262 && start.substr(257, 5) == "ustar" && start[256] == 0) refuse("a tar archive", kUnpack);
}

void Bytes::Release::operator()(std::FILE* file) const {
  if (file != stdin) std::fclose(file);
}

void Bytes::Release::operator()(z_stream_s* stream) const {
  inflateEnd(stream);
  delete stream;
}

Bytes Bytes::open(const std::filesystem::path& path, const ReadLimits& limits) {
  if (path == "-") return {"standard input", stdin, "", limits};
  const std::string name = printable(path.string());
  std::FILE* file = std::fopen(path.c_str(), "rb");
  if (file == nullptr) throw InputError(name + ": cannot open the file: " + system_cause() + ".");
  return {name, file, "", limits};
}

Bytes Bytes::in_memory(std::string name, std::string content, const ReadLimits& limits) {
  return {std::move(name), nullptr, std::move(content), limits};
}

Bytes::Bytes(std::string name, std::FILE* file, std::string start, const ReadLimits& limits)
    : name_(std::move(name)), limits_(limits), file_(file), ahead_(std::move(start)) {
  if (!fill_ahead(kGzipMagic.size()) || !ahead_.starts_with(kGzipMagic)) return;
  gzip_.reset(new z_stream{});
  if (inflateInit2(gzip_.get(), MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
}

std::size_t Bytes::read(char* into, std::size_t size) {
  if (gzip_) return unpack(into, size);
  const std::size_t held = ahead_.copy(into, size, used_);
  used_ += held;
  return held + read_file(into + held, size - held);
}

std::size_t Bytes::read_file(char* into, std::size_t size) {
  std::size_t got = 0;
  while (file_ && got < size && std::feof(file_.get()) == 0) {
    got += std::fread(into + got, 1, size - got, file_.get());
    if (std::ferror(file_.get()) != 0) throw InputError(name_ + ": cannot read the file: " + system_cause() + ".");
  }
  return got;
}

bool Bytes::fill_ahead(std::size_t wanted) {
  if (ahead_.size() - used_ >= wanted) return true;
  ahead_.erase(0, used_);
  used_ = 0;
  const std::size_t held = ahead_.size();
  ahead_.resize(held + (file_ ? kPackedBlock : 0));
  ahead_.resize(held + read_file(ahead_.data() + held, ahead_.size() - held));
  return ahead_.size() >= wanted;
}

std::size_t Bytes::unpack(char* into, std::size_t size) {
  gzip_->next_out = reinterpret_cast<Bytef*>(into);
  gzip_->avail_out = static_cast<uInt>(size);
  while (gzip_->avail_out > 0 && (!between_members_ || start_next_member())) {
    fill_ahead(1);
    const auto offered = static_cast<uInt>(std::min(ahead_.size() - used_, kPackedBlock));
    const uInt room = gzip_->avail_out;
    gzip_->next_in = reinterpret_cast<Bytef*>(ahead_.data() + used_);
    gzip_->avail_in = offered;
    const int status = inflate(gzip_.get(), Z_NO_FLUSH);
    used_ += offered - gzip_->avail_in;
    packed_ += offered - gzip_->avail_in;
    unpacked_ += room - gzip_->avail_out;
    between_members_ = status == Z_STREAM_END;
    if (status == Z_BUF_ERROR) refuse_gzip("is truncated");
    if (status != Z_OK && !between_members_) refuse_gzip("is damaged");
  }
  if (unpacked_ > limits_.gzip_bytes + limits_.gzip_ratio * packed_) {
    throw InputError(name_ + ": the first " + count_text(packed_, "byte") + " unpack to " +
                     count_text(unpacked_, "byte") + ", which is past the limit of " +
                     std::to_string(limits_.gzip_ratio) + " times.\nIf the file is sound, unpack it first.");
  }
  return size - gzip_->avail_out;
}

/// Gzip files may be joined end to end, and padded with zeros.
bool Bytes::start_next_member() {
  while (fill_ahead(1) && ahead_[used_] == 0) ++used_;
  if (!fill_ahead(1)) return false;
  inflateReset(gzip_.get());
  between_members_ = false;
  return true;
}

void Bytes::refuse_gzip(const std::string& cause) const {
  throw InputError(name_ + ": the gzip data " + cause + " after " + count_text(packed_, "byte") + " (" +
                   count_text(unpacked_, "byte") + " of text).\nCopy or download the file again.");
}

}  // namespace seedwise::io
