#include "command.hpp"

#include <nanobind/stl/vector.h>

#include "gil.hpp"
#include "seedwise/error.hpp"

#ifndef SEEDWISE_COMMAND_LACKS
#include "program.hpp"
#endif

namespace seedwise::python {
namespace {

int run_command([[maybe_unused]] const std::vector<nanobind::bytes>& words) {
#ifdef SEEDWISE_COMMAND_LACKS
  throw InputError(
      "This package was built without its commands, except explore: they need " SEEDWISE_COMMAND_LACKS
      ".\nInstall a wheel. Or install the headers (on Debian, libcli11-dev and nlohmann-json3-dev; with Homebrew, "
      "cli11 and nlohmann-json), and build the package again with `pip install --force-reinstall --no-cache-dir`.");
#else
  std::vector<const char*> argv{"seedwise"};
  for (const nanobind::bytes& word : words) argv.push_back(word.c_str());
  return without_gil([&] { return cli::run_program(static_cast<int>(argv.size()), argv.data(), cli::Host::python); });
#endif
}

}  // namespace

void bind_command(nanobind::module_& module) { module.def("run_command", run_command); }

}  // namespace seedwise::python
