#pragma once

#include <string>
#include <vector>

#include "parser.hpp"

namespace seedwise::cli {

/// What `--help` prints. CLI11's own layout changes with its version, and newer ones reflow the examples.

std::string program_help(const std::vector<Command>& commands, const std::string& footer);
std::string command_help(const Command& command);

}  // namespace seedwise::cli
