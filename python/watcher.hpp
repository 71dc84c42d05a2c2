#pragma once

#include <nanobind/stl/string.h>

#include "gil.hpp"
#include "output/text/progress.hpp"
#include "records.hpp"

namespace seedwise::python {

/// Lets Python's signal handlers and the caller's progress bar run during a computation. An exception from either
/// ends the run, and is handed back with the best result so far.
class Watcher {
 public:
  Watcher(RunOptions& run, nb::handle show_line) : show_line_(show_line) {
    run.on_progress = [this](const Progress& progress) {
      return !failure_.is_valid() && Unlocked::call_python([&] { return poll(progress); });
    };
  }

  [[nodiscard]] nb::object failure() const { return failure_.is_valid() ? failure_ : nb::none(); }
  void fail(nb::handle error) { failure_ = nb::borrow(error); }

 private:
  bool poll(const Progress& progress) {
    try {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      if (!show_line_.is_none())
        show_line_(progress.seconds, progress_line(progress), progress.lower_bound, progress.upper_bound);
    } catch (const nb::python_error& error) {
      failure_ = nb::borrow(error.value());
    }
    return !failure_.is_valid();
  }

  nb::handle show_line_;
  nb::object failure_;
};

}  // namespace seedwise::python
