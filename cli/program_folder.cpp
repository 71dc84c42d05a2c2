#include "program_folder.hpp"

#include <unistd.h>

#include <cstdlib>
#include <sstream>
#include <string>
#include <vector>

namespace seedwise::cli {

std::filesystem::path program_folder(std::string_view called_as) {
  std::vector<std::filesystem::path> places{"/proc/self/exe"};
  if (called_as.find('/') != std::string_view::npos) {
    places.emplace_back(called_as);
  } else if (const char* const search_path = std::getenv("PATH")) {
    std::istringstream folders(search_path);
    for (std::string folder; std::getline(folders, folder, ':');) {
      places.push_back(std::filesystem::path(folder) / called_as);
    }
  }
  for (const std::filesystem::path& place : places) {
    std::error_code absent;
    const std::filesystem::path program = std::filesystem::canonical(place, absent);
    if (std::filesystem::is_regular_file(program, absent) && access(program.c_str(), X_OK) == 0) {
      return program.parent_path();
    }
  }
  return {};
}

}  // namespace seedwise::cli
