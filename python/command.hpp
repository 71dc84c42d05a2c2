#pragma once

#include <nanobind/nanobind.h>

namespace seedwise::python {

/// The command-line tool. It is in this module so that it shares the library with it, and so reads what Python reads.
void bind_command(nanobind::module_& module);

}  // namespace seedwise::python
