#include "io/container/members.hpp"

#include <algorithm>
#include <array>
#include <initializer_list>
#include <utility>

#include "base/text.hpp"

namespace seedwise::io {
namespace {

using Words = std::initializer_list<std::string_view>;

std::string_view without_folders(std::string_view name) { return name.substr(name.rfind('/') + 1); }

/// What a name promises: 0 for no data, 1 for anything, 2 for a network.
int promise_of(const std::string& entry) {
  std::string name = lower_case(without_folders(entry));
  for (const std::string_view packed : {".gz", ".bz2", ".xz", ".zst"}) {
    if (name.ends_with(packed)) name.resize(name.size() - packed.size());
  }
  const auto starts = [&](Words words) {
    return std::ranges::any_of(words, [&](std::string_view word) { return name.starts_with(word); });
  };
  const auto ends = [&](Words words) {
    return std::ranges::any_of(words, [&](std::string_view word) { return name.ends_with(word); });
  };
  if (name.empty() || entry.starts_with("__MACOSX/") ||
      starts({".", "readme", "license", "licence", "copying", "citation", "meta.", "ent.", "thumbs.db"}) ||
      ends({".md", ".html", ".htm", ".pdf", ".png", ".jpg", ".svg", ".bib", ".py", ".r", ".doc", ".docx"})) {
    return 0;
  }
  const bool network = starts({"out."}) || name.find("edge") != std::string::npos ||
                       ends({".gml", ".graphml", ".gexf", ".net", ".paj", ".mtx", ".dot", ".gv", ".sif", ".dl", ".obo",
                             ".nwk", ".cites", "links.csv"});
  return network ? 2 : 1;
}

/// Many programs save their documents as zip archives.
void refuse_documents(const std::vector<std::string>& entries, const std::string& archive) {
  struct Document {
    std::string_view entry, what, way_out;
  };
  constexpr auto kDocuments = std::to_array<Document>({
      {"META-INF/manifest.xml", "an OpenDocument file (.ods)", "Save it as .xlsx or CSV."},
      {"xl/workbook.bin", "a binary Excel workbook (.xlsb)", "Save it as .xlsx or CSV."},
      {"Index/Document.iwa", "an Apple Numbers file", "Export it as .xlsx or CSV."},
      {"word/document.xml", "a Word document", "Save its table as .xlsx or CSV."},
      {"Project_xml", "a Gephi project", "Export the graph as GEXF or GraphML."},
      {".cyid", "a Cytoscape session", "Export the network as GraphML or SIF."},
      {".xgmml", "a Cytoscape session", "Export the network as GraphML or SIF."},
      {".npy", "a file of NumPy arrays (.npz)", "Load it in Python and pass the matrix, or save it as CSV."},
  });
  const bool has_network = std::ranges::any_of(entries, [](const std::string& entry) {
    return promise_of(entry) == 2 && !entry.ends_with(".npy") && entry.find("xml") == std::string::npos;
  });
  for (const Document& kind : kDocuments) {
    const auto is_it = [&](const std::string& entry) { return entry.ends_with(kind.entry); };
    if (has_network || std::ranges::none_of(entries, is_it)) continue;
    throw InputError(archive + ": this is " + std::string(kind.what) + ", which is not read.\n" +
                     std::string(kind.way_out));
  }
}

}  // namespace

std::optional<std::size_t> find_choice(const std::vector<std::string>& names, const std::string& choice) {
  if (const auto found = std::ranges::find(names, choice); found != names.end()) return found - names.begin();
  const auto is_like = [&](const std::string& name) { return lower_case(without_folders(name)) == lower_case(choice); };
  if (std::ranges::count_if(names, is_like) == 1) return std::ranges::find_if(names, is_like) - names.begin();
  for (std::size_t place = 0; place < names.size(); ++place) {
    if (std::to_string(place + 1) == choice) return place;
  }
  return std::nullopt;
}

std::string list_of_names(const std::vector<std::string>& names) {
  constexpr std::size_t kShown = 30;
  std::string list;
  for (std::size_t i = 0; i < std::min(names.size(), kShown); ++i) list += (i > 0 ? ", " : "") + in_quotes(names[i]);
  return names.size() > kShown ? list + ", ..." : list;
}

std::size_t choose_member(const std::vector<std::string>& entries, const std::string& archive, std::string& choice,
                          std::vector<Note>& notes) {
  std::vector<std::string> files;
  std::vector<std::string> networks;
  for (const std::string& entry : entries) {
    if (promise_of(entry) > 0) files.push_back(entry);
    if (promise_of(entry) > 1) networks.push_back(entry);
  }
  const auto place_of = [&](const std::string& file) { return std::ranges::find(entries, file) - entries.begin(); };
  if (!choice.empty() && std::ranges::count(entries, choice) == 1) return place_of(std::exchange(choice, ""));
  const bool lone_workbook = files.size() == 1 && lower_case(files[0]).ends_with(".xlsx");
  if (const std::optional<std::size_t> chosen = find_choice(files, choice); chosen && !lone_workbook) {
    choice.clear();
    return place_of(files[*chosen]);
  }
  refuse_documents(entries, archive);
  if (files.empty()) {
    throw InputError(archive + ": the archive holds no file of data" +
                     (entries.empty() ? "." : ", only " + list_of_names(entries) + ".\nChoose one with --sheet."));
  }
  if (files.size() == 1) return place_of(files[0]);
  if (networks.size() != 1 || !choice.empty()) {
    throw InputError(archive + ": the archive holds " + count_text(files.size(), "file") +
                     (choice.empty() ? "" : ", and none is " + in_quotes(choice)) + ": " + list_of_names(files) +
                     ".\nChoose one with --sheet.");
  }
  std::erase(files, networks[0]);
  notes.push_back({Note::Level::info, archive + ": took " + in_quotes(networks[0]) + " for its name, and passed over " +
                                          list_of_names(files) + ". Choose another with --sheet."});
  return place_of(networks[0]);
}

}  // namespace seedwise::io
