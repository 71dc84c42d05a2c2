#pragma once

#include "arguments.hpp"

namespace seedwise::cli {

/// Throws InputError if an output cannot be written or would replace an input or another output, or if two inputs
/// are both standard input.
void check_files(const Arguments& arguments);

}  // namespace seedwise::cli
