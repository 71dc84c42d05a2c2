#pragma once

#include <nanobind/nanobind.h>

namespace seedwise::python {

/// Adds networks, and the ways to make one, to the module.
void bind_network(nanobind::module_& module);

}  // namespace seedwise::python
