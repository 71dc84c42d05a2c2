#include <array>

#include "seedwise/run.hpp"

namespace seedwise {

std::string_view to_string(Structure structure) {
  return std::array{"out-forest", "in-forest", "forest", "dag", "cyclic"}.at(static_cast<std::size_t>(structure));
}

std::string_view to_string(Status status) {
  return std::array{"optimal", "within_gap", "bound_stalled", "time_limit", "memory_limit", "interrupted"}.at(
      static_cast<std::size_t>(status));
}

}  // namespace seedwise
