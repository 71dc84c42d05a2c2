#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/ranks.hpp"
#include "program.hpp"

namespace seedwise::cli {

struct Arguments;

/// This process among those that mpirun started. Without mpirun it is alone, and MPI is not even loaded.
class Cluster {
 public:
  /// Throws InputError if MPI is needed and this build lacks it. `called_as` is the command line's first word.
  void join(Host host, const char* called_as);

  /// Whether this is the process that prints and writes.
  [[nodiscard]] bool leads() const { return leads_; }

  /// Makes the run one of all ranks, each with its part of the machine. Throws InputError if their commands differ.
  void share(Arguments& arguments);

  /// Parts from the other ranks, and says what they did. Throws InputError if one has failed.
  std::vector<Note> leave();
  /// Ends the other ranks. If this one does not lead, the leader reports the message.
  void fail(const std::string& message);

 private:
  bool leads_ = true;
  std::unique_ptr<Collectives> collectives_;
  std::optional<Ranks> ranks_;
};

}  // namespace seedwise::cli
