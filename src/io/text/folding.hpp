#pragma once

#include <string>
#include <string_view>

namespace seedwise::io {

/// UTF-8 text in small letters, with each accent a character of its own. Texts that differ only in letter case, or as
/// Unicode's composed and decomposed forms do in Latin, Greek, Cyrillic, kana and Hangul, come out the same.
std::string folded(std::string_view text);

}  // namespace seedwise::io
