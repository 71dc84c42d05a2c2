#pragma once

#include "arguments.hpp"

namespace seedwise::cli {

Command robust_command(Arguments& a);

}  // namespace seedwise::cli
