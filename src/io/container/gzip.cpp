#include <zlib.h>

#include "base/text.hpp"
#include "io/container/stream.hpp"
#include "seedwise/error.hpp"

namespace seedwise::io {
namespace {

class GzipStream : public Stream {
 public:
  GzipStream(std::unique_ptr<Stream> packed, std::string name) : packed_(std::move(packed)), name_(std::move(name)) {
    if (inflateInit2(&state_, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  }
  GzipStream(const GzipStream&) = delete;
  GzipStream& operator=(const GzipStream&) = delete;
  ~GzipStream() override { inflateEnd(&state_); }

  std::size_t read(char* into, std::size_t size) override {
    state_.next_out = reinterpret_cast<Bytef*>(into);
    state_.avail_out = static_cast<uInt>(size);
    while (state_.avail_out > 0 && (!between_members_ || start_next_member())) {
      fill();
      const int status = inflate(&state_, Z_NO_FLUSH);
      between_members_ = status == Z_STREAM_END;
      if (status == Z_BUF_ERROR) refuse("is truncated");
      if (status != Z_OK && !between_members_) refuse("is damaged");
    }
    return size - state_.avail_out;
  }
  [[nodiscard]] std::uint64_t taken() const override { return packed_->taken(); }
  void settle() override { packed_->settle(); }

 private:
  bool fill() {
    if (state_.avail_in > 0) return true;
    state_.next_in = reinterpret_cast<Bytef*>(block_.data());
    state_.avail_in = static_cast<uInt>(packed_->read(block_.data(), block_.size()));
    offered_ += state_.avail_in;
    return state_.avail_in > 0;
  }

  /// Gzip files may be joined end to end, and padded with zeros.
  bool start_next_member() {
    for (; fill() && *state_.next_in == 0; --state_.avail_in) ++state_.next_in;
    if (!fill()) return false;
    inflateReset(&state_);
    between_members_ = false;
    return true;
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(name_ + ": the gzip data " + cause + " after " + count_text(offered_ - state_.avail_in, "byte") +
                     ".\nCopy or download the file again.");
  }

  std::unique_ptr<Stream> packed_;
  std::string name_;
  z_stream state_{};
  std::string block_ = std::string(std::size_t{64} << 10, '\0');
  std::uint64_t offered_ = 0;
  bool between_members_ = false;
};

}  // namespace

std::unique_ptr<Stream> gunzip(std::unique_ptr<Stream> packed, const std::string& name) {
  return std::make_unique<GzipStream>(std::move(packed), name);
}

}  // namespace seedwise::io
