#pragma once

#include "network/network_data.hpp"

namespace seedwise::io {

/// Adds a note that starts with the network's file, if it has one.
void add_note(NetworkData& network, Note::Level level, std::string text);

/// Warns of two labels that differ only in spaces, characters that do not show, letter case, a leading `@`, Unicode
/// form or the way to write a number; and of ids that a spreadsheet has rounded. Labels stay as they are written.
void warn_of_lookalikes(NetworkData& network);

}  // namespace seedwise::io
