#include "io/container/signatures.hpp"

#include <array>

#include "seedwise/error.hpp"

namespace seedwise::io {
namespace {

using namespace std::string_view_literals;

/// A kind of binary file: either packing, or something that is refused.
struct Signature {
  std::string_view magic;
  std::size_t offset;
  std::optional<Packing> packing;
  std::string_view what, way_out;
};

constexpr std::string_view kSaveAsCsv = "Save it as CSV, and give that file.";
constexpr std::string_view kUnpackFirst = "Unpack it first; gzip, bzip2, xz, zstd, zip and tar are read as they are.";
constexpr std::string_view kLoadInPython = "Load it in Python and pass the graph or table, or save it as CSV.";
constexpr std::string_view kNotAPicture = "Give the edges that it was drawn from, such as a CSV or GraphML file.";

constexpr auto kSignatures = std::to_array<Signature>({
    {"\x1f\x8b", 0, Packing::gzip},
    {"1AY&SY", 4, Packing::bzip2},
    {"\x17rE8P\x90", 4, Packing::bzip2},
    {"\xfd\x37zXZ", 0, Packing::xz},
    {"\x28\xb5\x2f\xfd", 0, Packing::zstd},
    {"\x50\x2a\x4d\x18", 0, Packing::zstd},
    {"PK\x03\x04", 0, Packing::zip},
    {"PK\x05\x06", 0, Packing::zip},
    {"ustar\0"sv, 257, Packing::tar},
    {"ustar  \0"sv, 257, Packing::tar},
    {"PAR1\x15", 0, Packing::parquet},
    {"ARROW1\0"sv, 0, Packing::arrow},
    {"7z\xbc\xaf", 0, {}, "a 7-Zip archive", kUnpackFirst},
    {"Rar!\x1a\x07", 0, {}, "a RAR archive", kUnpackFirst},
    {"\x04\x22\x4d\x18", 0, {}, "compressed with LZ4", kUnpackFirst},
    {"\x1f\x9d", 0, {}, "compressed with compress (.Z)", kUnpackFirst},
    {"\xd0\xcf\x11\xe0", 0, {}, "an old Excel workbook (.xls), or one with a password", "Save it as .xlsx or CSV."},
    {"SQLite format 3\0"sv, 0, {}, "an SQLite database", kSaveAsCsv},
    {"\x93NUMPY", 0, {}, "a NumPy array (.npy)", kLoadInPython},
    {"\x80\x02", 0, {}, "a Python pickle", kLoadInPython},
    {"\x80\x03", 0, {}, "a Python pickle", kLoadInPython},
    {"\x80\x04", 0, {}, "a Python pickle", kLoadInPython},
    {"\x80\x05", 0, {}, "a Python pickle", kLoadInPython},
    {"\x89HDF\r\n", 0, {}, "an HDF5 or NetCDF file", kSaveAsCsv},
    {"CDF\x01", 0, {}, "a NetCDF file", kSaveAsCsv},
    {"MATLAB 5.0 MAT", 0, {}, "a MATLAB file", kSaveAsCsv},
    {"MATLAB 7.3 MAT", 0, {}, "a MATLAB file", kSaveAsCsv},
    {"X\n\0\0\0"sv, 0, {}, "an R object (.rds)", kSaveAsCsv},
    {"\nX\n\0\0\0"sv, 4, {}, "an R workspace (.RData)", kSaveAsCsv},
    {"<stata_dta>", 0, {}, "a Stata file", kSaveAsCsv},
    {"$FL2@(#)", 0, {}, "an SPSS file", kSaveAsCsv},
    {"\xe2\x9b\xbe gt", 0, {}, "a graph-tool file (.gt)", "Save it as GraphML."},
    {"%PDF-", 0, {}, "a PDF document", kSaveAsCsv},
    {"\x89PNG", 0, {}, "a PNG picture", kNotAPicture},
    {"\xff\xd8\xff", 0, {}, "a JPEG picture", kNotAPicture},
});

}  // namespace

std::string_view to_string(Packing packing) {
  constexpr auto kNames =
      std::to_array<std::string_view>({"gzip", "bzip2", "xz", "zstd", "zip", "tar", "Parquet", "Arrow"});
  return kNames[static_cast<std::size_t>(packing)];
}

std::optional<Packing> packing_of(const std::string& name, std::string_view start) {
  for (const Signature& kind : kSignatures) {
    if (start.size() < kind.offset || !start.substr(kind.offset).starts_with(kind.magic)) continue;
    if (kind.packing) return kind.packing;
    throw InputError(name + ": this is " + std::string(kind.what) + ", not text.\n" + std::string(kind.way_out));
  }
  return std::nullopt;
}

}  // namespace seedwise::io
