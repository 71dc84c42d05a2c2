#pragma once

#include <nanobind/nanobind.h>

namespace seedwise::python {

/// What the reader of files makes of a table in memory.
void bind_frames(nanobind::module_& module);

}  // namespace seedwise::python
