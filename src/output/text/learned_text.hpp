#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "seedwise/learn.hpp"

namespace seedwise {

/// What the terminal and the HTML report say of learned probabilities.

std::string log_words(const Learned& learned);
/// The share of the adoptions that came after an in-neighbour's.
double explained_share(const Learned& learned);
std::string explained_words(const Learned& learned);
std::vector<std::string> fit_words(const Learned& learned);
std::vector<std::string> holdout_words(const Holdout& holdout);

inline constexpr std::string_view kAssociationWords =
    "A log shows association, not cause: neighbours may adopt alike because they are alike.";

}  // namespace seedwise
