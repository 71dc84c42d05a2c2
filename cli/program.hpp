#pragma once

namespace seedwise::cli {

/// The whole command-line tool, for any program to call as its `main`. Takes over the signals; returns the exit status.
int run_program(int argc, const char* const* argv) noexcept;

}  // namespace seedwise::cli
