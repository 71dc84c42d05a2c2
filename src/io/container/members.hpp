#pragma once

#include <optional>
#include <string>
#include <vector>

#include "seedwise/error.hpp"

namespace seedwise::io {

/// The one of the `names` that `choice` gives: exactly, without its folders, in any case, or by number from 1.
std::optional<std::size_t> find_choice(const std::vector<std::string>& names, const std::string& choice);
/// `"a", "b", "c"`, cut short if long.
std::string list_of_names(const std::vector<std::string>& names);

/// The entry of an archive that holds the network. Uses up `choice` if that names it, and notes what was passed over.
///
/// Throws InputError if several could be the network, or if the archive is a document of some other program.
std::size_t choose_member(const std::vector<std::string>& entries, const std::string& archive, std::string& choice,
                          std::vector<Note>& notes);

}  // namespace seedwise::io
