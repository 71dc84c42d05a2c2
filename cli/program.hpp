#pragma once

namespace seedwise::cli {

/// What the tool runs in. Only as a program of its own does it have a module for MPI.
enum class Host { native, python };

/// The whole command-line tool, for any program to call as its `main`. Takes over the signals; returns the exit status.
int run_program(int argc, const char* const* argv, Host host = Host::native) noexcept;

}  // namespace seedwise::cli
