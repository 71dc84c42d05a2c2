#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace seedwise::io {

/// Parquet and Arrow files unpack to CSV with a header.
enum class Packing { gzip, bzip2, xz, zstd, zip, tar, parquet, arrow };

inline bool is_columnar(Packing packing) { return packing == Packing::parquet || packing == Packing::arrow; }

std::string_view to_string(Packing packing);

/// How many of a file's first bytes tell its kind.
inline constexpr std::size_t kSignatureBytes = 512;

/// The packing that a file starts with, if any. Throws InputError, with the way out, at any other known binary file.
std::optional<Packing> packing_of(const std::string& name, std::string_view start);

}  // namespace seedwise::io
