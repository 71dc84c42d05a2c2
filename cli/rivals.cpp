#include "rivals.hpp"

#include "base/text.hpp"
#include "io/container/members.hpp"
#include "io/formats/node_table.hpp"
#include "io/table/profile.hpp"

namespace seedwise::cli {

std::vector<SeedSet> rival_sets(const Arguments& arguments, Job& job) {
  const Network& network = job.network();
  std::vector<SeedSet> sets;
  std::vector<Note> notes;
  std::vector<std::string> strangers;
  const auto add = [&](const std::string& name, const std::string& place, std::vector<NodeId> seeds) {
    if (!strangers.empty()) {
      notes.push_back({Note::Level::warning, printable(place) + ": the network has no node " +
                                                 io::list_of_names(strangers) + ", so this set is scored with its " +
                                                 count_text(seeds.size(), "other seed") + "."});
    }
    strangers.clear();
    sets.push_back({name, std::move(seeds)});
  };
  for (const std::string& file : arguments.rival_files)
    add(file, file, io::read_seeds(io::Bytes::open(file), network, notes, &strangers));
  std::vector<NodeId> listed;
  for (const std::string& list : arguments.seeds) {
    for (const std::string_view label : io::split_cell(list, network.find(list) ? '\0' : ',')) {
      const std::optional<NodeId> node = network.find(label);
      node ? listed.push_back(*node) : strangers.push_back(std::string(label));
    }
  }
  if (!arguments.seeds.empty()) add("yours", "--seeds", listed);
  job.console().tell(notes);
  return sets;
}

}  // namespace seedwise::cli
