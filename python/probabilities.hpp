#pragma once

#include <nanobind/nanobind.h>

namespace seedwise::python {

/// Logs, `learn` and `robust`.
void bind_probabilities(nanobind::module_& module);

}  // namespace seedwise::python
