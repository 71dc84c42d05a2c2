#pragma once

#include <filesystem>
#include <string_view>

namespace seedwise::cli {

/// The folder of the running program, with links followed; empty if it cannot be found. Where the system does not tell,
/// it is looked for as the shell did, from the name that it was called by.
std::filesystem::path program_folder(std::string_view called_as);

}  // namespace seedwise::cli
