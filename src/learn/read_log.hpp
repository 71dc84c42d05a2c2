#pragma once

#include "io/container/bytes.hpp"
#include "seedwise/learn.hpp"

namespace seedwise::learning {

/// `seedwise::read_log`, for a text that need not be a file.
AdoptionLog read_log(io::Bytes bytes, const Network& network, const std::string& columns);

}  // namespace seedwise::learning
