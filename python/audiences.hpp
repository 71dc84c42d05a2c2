#pragma once

#include <nanobind/nanobind.h>

namespace seedwise::python {

/// `explain`, and what an interactive page draws from: the audiences alone, and the report's layouts.
void bind_audiences(nanobind::module_& module);

}  // namespace seedwise::python
