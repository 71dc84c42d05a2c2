#include "seedwise/version.hpp"

namespace seedwise {

std::string_view version() { return SEEDWISE_VERSION; }

}  // namespace seedwise
