#pragma once

#include <nanobind/nanobind.h>

namespace seedwise::python {

/// Lets Python's modules unpack what the library cannot: see `_unpacking.py`.
void bind_unpacking(nanobind::module_& module);

}  // namespace seedwise::python
