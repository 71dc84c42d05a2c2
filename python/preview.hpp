#pragma once

#include <nanobind/nanobind.h>

namespace seedwise::python {

/// The top of a table as the reader sees it, and cells as the writers spell them: for `seedwise explore`.
void bind_preview(nanobind::module_& module);

}  // namespace seedwise::python
