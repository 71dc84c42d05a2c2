#pragma once

#include <string>
#include <vector>

#include "output/html/markup.hpp"
#include "output/text/listing.hpp"
#include "seedwise/report.hpp"

namespace seedwise {

inline constexpr std::size_t kMostTableRows = 1000;

/// What the pages share.

Markup styled(std::string_view tag, const char* style, const Markup& content);
Markup page_section(const char* id, const Markup& heading, const Markup& content);
/// A big figure over a meter that is filled from `start` to `share`.
Markup headline(const char* heading, const Markup& big, const Markup& small, double share, const Markup& text,
                double start = 0);
Markup paragraph_of(const std::vector<std::string>& sentences);
/// Empty unless the probabilities were assumed.
std::string_view caution_for(const Problem& problem);

/// The top of a page: the headlines that are not empty, a caution if there is one, and the warnings among `notes`.
Markup answer_section(const std::vector<Markup>& headlines, const std::vector<Note>& notes, std::string_view caution);
/// The first thousand rows, with `aside` below them. `noun` is what a row stands for. The last `texts`
/// columns are text, and come first. Ranks are shown on their `hues`, if there are any. Without figures, it is a list.
Markup listing_table(const Listing& listing, const char* noun, Markup aside, std::size_t texts = 1,
                     const std::vector<const char*>& hues = {});
/// For a drawing's caption; empty if the chances are exact.
std::string chance_remark(bool exact, std::uint64_t runs);

struct RunFacts {
  Structure structure;
  bool tree;
  Method method;
  Status status;
  double seconds;
};

/// Rows of the settings: any one; the limits and the model; the gap and the confidence.
Markup setting_row(const char* name, const Markup& value);
Markup question_rows(const Problem& problem, const SolveOptions& options);
Markup gap_rows(const SolveOptions& options);

struct PageFrame {
  std::string subject;
  Network network;
  Model model;
  Markup settings;  ///< Those that not every page has.
  Status status;
  double seconds;
};

/// Puts a header above `sections`, and the settings and notes below them.
std::string framed_page(const PageFrame& frame, const Markup& sections, const ReportContext& context);
/// The same for the answer of a method.
std::string whole_page(const Problem& problem, const std::string& subject, const Markup& sections, const RunFacts& run,
                       const ReportContext& context);

}  // namespace seedwise
