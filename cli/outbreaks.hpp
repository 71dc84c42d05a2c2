#pragma once

#include "arguments.hpp"

namespace seedwise::cli {

Command block_command(Arguments& a);
Command detect_command(Arguments& a);

}  // namespace seedwise::cli
