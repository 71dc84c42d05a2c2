#pragma once

#include <filesystem>

namespace seedwise {

/// Throws the InputError that `write_file` would, if the file cannot be made. Leaves nothing behind.
void check_writable(const std::filesystem::path& path);

/// Removes the temporary file of a `write_file` in progress. Safe in a signal handler.
void remove_unfinished_file() noexcept;

}  // namespace seedwise
