#pragma once

#include "io/container/signatures.hpp"
#include "io/container/stream.hpp"

namespace seedwise::io {

/// The entries of a zip or tar archive, in order. Compressed bytes are an archive of one entry.
class Archive {
 public:
  virtual ~Archive() = default;

  /// Moves to the next entry and gives its name, which ends in a slash unless it is a plain file.
  virtual std::optional<std::string> next() = 0;
  /// Reads some of that entry; nothing only at its end.
  virtual std::size_t read(char* into, std::size_t size) = 0;
};

/// What an Archive throws if it cannot make sense of the bytes. What its stream throws passes through.
struct DamagedArchive {
  std::string cause;
};

/// Opens any packing but gzip. The stream outlives the archive, and for zip, Parquet and Arrow it can seek.
using Unpacker = std::unique_ptr<Archive> (*)(Packing packing, Stream& packed);

/// For all but the columnar packings. Null in a build without libarchive.
Unpacker built_in_unpacker();
/// Takes over what the built-in one cannot open, or else everything. The Python package has one.
void use_stand_in(Unpacker unpacker, bool for_everything = false);

}  // namespace seedwise::io
