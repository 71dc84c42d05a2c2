#pragma once

#include "arguments.hpp"

namespace seedwise::cli {

Command learn_command(Arguments& a);

}  // namespace seedwise::cli
