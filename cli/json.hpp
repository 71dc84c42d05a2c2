#pragma once

#include <span>
#include <string>

#include "job.hpp"
#include "seedwise/seedwise.hpp"

namespace seedwise::cli {

/// What `--json` prints: the fields of output/fields.hpp, and those that every command has.

std::string to_json(const HardInstance& instance, const std::string& command, std::span<const Note> notes);
std::string to_json(const Witness& witness, std::span<const Note> notes);
std::string to_json(const Job& job, Solution solution, const Explanation* explanation = nullptr);
std::string to_json(const Job& job, Curve curve);
std::string to_json(const Job& job, Comparison comparison);
std::string to_json(const Job& job, std::span<const NodeId> seeds, Evaluation evaluation);
std::string to_json(const Job& job, Inspection inspection);
std::string to_json(const Job& job, RobustSolution solution);
std::string to_json(const Job& job, Learned learned);
std::string to_json(const Job& job, Blocking blocking);
std::string to_json(const Job& job, Detection detection);

}  // namespace seedwise::cli
