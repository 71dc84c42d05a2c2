// Node-link JSON: a list of `nodes` and a list of `links` or `edges`, as NetworkX and D3 have it. Cytoscape.js,
// graphology and the JSON Graph Format differ only in their wrappers.

#include <algorithm>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/table/edge_attributes.hpp"
#include "io/table/named_nodes.hpp"
#include "io/text/json.hpp"
#include "io/text/numbers.hpp"

namespace seedwise::io {
namespace {

class NodeLinkReader {
 public:
  explicit NodeLinkReader(Reading& reading)
      : reading_(reading), source_(reading.source), json_(source_), named_(reading), attributes_(reading) {}

  void read() {
    const bool records = json_.peek() == '[';  // A table, whose rows run from source to target as in CSV.
    records ? read_list(Part::either) : read_graph(0);
    if (json_.peek() != Scanner::kEnd) {
      source_.fail(
          json_.line(),
          "more follows the end of the JSON, as in JSON Lines.\nPut the edges in one list, or save them as CSV.");
    }
    if (!has_links_) {
      source_.fail(
          0,
          "this JSON has no list of \"links\" or \"edges\", each with a \"source\" and a \"target\".\nSave the "
          "graph as node-link JSON, GraphML or CSV.");
    }
    add_edges(resolve_ends());
    named_.apply_names(name_key_);
    attributes_.finish();
    if (undeclared_ > 0 && !reading_.undirected && (!records || nodes_ > 0)) {
      reading_.warn(
          0,
          "the file does not say whether it is directed, so it was read as directed. If it is not, use --undirected.");
    }
    reading_.describe("node-link JSON", "source", "target");
  }

 private:
  enum class Part { nodes, links, either };

  /// What one object says, be it a node or a link.
  struct Record {
    std::string id, label, name, source, target;
    std::optional<bool> directed;
    std::vector<std::pair<std::string, std::string>> others;
  };

  /// Links wait for the end, since the nodes and `directed` may follow them.
  struct Link {
    NodeId source, target;  // In `ends_`.
    NodeId weight;          // In `weights_`.
    std::optional<bool> directed;
    std::uint64_t line;
  };

  void read_graph(int depth) {
    constexpr int kMostWrappers = 3;
    json_.for_each_member([&](const std::string& key) {
      const bool list = json_.peek() == '[';
      const bool object = json_.peek() == '{';
      if (key == "nodes" && object)
        return json_.for_each_member([&](const std::string& id) { read_item(Part::nodes, id); });
      if (list && is_among(key, "nodes vertices")) return read_list(Part::nodes);
      if (list && is_among(key, "links edges") && !has_links_) return read_list(Part::links);
      if (list && key == "elements") return read_list(Part::either);
      if (object && depth < kMostWrappers && is_among(key, "graph elements options")) return read_graph(depth + 1);
      if (list && depth == 0 && key == "graphs") return json_.for_each_item([&] { read_graph(depth + 1); });
      if (list && key == "hyperedges")
        source_.fail(json_.line(), "hyperedges are not read.\nList the edges between each one's nodes.");
      if (list && is_among(key, "links edges"))
        source_.fail(json_.line(), "a second list of edges starts here.\nKeep one.");
      if (list || object || !is_among(key, "directed type")) return json_.skip();
      const std::string value = json_.scalar();
      if (key == "directed" && (depth == 0 || !directed_)) directed_ = is_among(value, "true 1");
      if (key == "type" && !directed_ && is_among(value, "directed undirected mixed"))
        directed_ = value != "undirected";
    });
  }

  void read_list(Part part) {
    has_links_ |= part == Part::links;
    json_.for_each_item([&] { read_item(part, ""); });
  }

  void read_item(Part part, const std::string& id) {
    json_.peek();
    const std::uint64_t line = json_.line();
    Record record{.id = id};
    if (json_.peek() == '{') {
      read_record(record, true);
    } else if (part == Part::nodes) {
      (id.empty() ? record.id : record.label) = read_id();
    } else {
      read_row(record);
    }
    if (part == Part::links || (part == Part::either && !record.source.empty())) return queue_link(record, line);
    add_node(record, line);
  }

  void read_record(Record& record, bool outer) {
    constexpr std::size_t kMostAttributes = 100;
    json_.for_each_member([&](const std::string& written) {
      const std::string key = lower_case(written);
      if (key == "source" || (key == "from" && record.source.empty())) {
        record.source = read_id();
      } else if (key == "target" || (key == "to" && record.target.empty())) {
        record.target = read_id();
      } else if ((key == "id" && (outer || record.id.empty())) || (key == "key" && record.id.empty())) {
        record.id = read_id();
      } else if (outer && json_.peek() == '{' && is_among(key, "data attributes metadata properties")) {
        read_record(record, false);
      } else if (!json_.at_scalar()) {
        json_.skip();
      } else if (key == "directed" || key == "undirected") {
        record.directed = is_among(json_.scalar(), "true 1") == (key == "directed");
      } else if (key == "label" || key == "name") {
        (key == "label" ? record.label : record.name) = json_.scalar();
      } else if (std::string value = json_.scalar(); record.others.size() < kMostAttributes) {
        record.others.emplace_back(written, std::move(value));
      }
    });
  }

  /// `[source, target]` or `[source, target, weight]`.
  void read_row(Record& record) {
    std::size_t place = 0;
    json_.for_each_item([&] {
      if (place > 2)
        source_.fail(json_.line(), "this list is longer than a source, a target and a weight.\nSave a matrix as CSV.");
      if (place < 2) (place == 0 ? record.source : record.target) = read_id();
      if (place == 2 && json_.peek() == '{')
        read_record(record, false);
      else if (place == 2)
        record.others.emplace_back("weight", json_.scalar());
      ++place;
    });
  }

  /// NetworkX writes a tuple as a list, and D3 replaces an end by its node.
  std::string read_id(int depth = 0) {
    constexpr int kMostLevels = 4;
    if (json_.at_scalar() || depth == kMostLevels) return json_.scalar();
    std::string id;
    if (json_.peek() == '[') {
      json_.for_each_item(
          [&] { source_.check_label(json_.line(), id.append(id.empty() ? "" : ", ").append(read_id(depth + 1))); });
      return "(" + id + ")";
    }
    json_.for_each_member([&](const std::string& key) {
      if (key != "id" && (key != "index" || !id.empty())) return json_.skip();
      id = read_id(depth + 1);
    });
    return id;
  }

  void add_node(const Record& record, std::uint64_t line) {
    const bool has_id = !record.id.empty();
    if (nodes_ > 0 && has_id != has_ids_)
      source_.fail(line, "only some nodes have an \"id\".\nGive one to each, or to none.");
    has_ids_ = has_id;
    const NodeId node = named_.declare(has_id ? record.id : std::to_string(nodes_), line);
    ++nodes_;
    const std::string& name = record.label.empty() || (!has_id && !record.name.empty()) ? record.name : record.label;
    if (name_key_.empty() && !name.empty()) name_key_ = &name == &record.name ? "name" : "label";
    named_.set_name(node, name, line);
    if (!name.empty() && by_name_.intern(name) != node) names_differ_ = false;
    names_differ_ &= !name.empty();
    for (const auto& [key, value] : record.others) named_.see_attribute(key, value);
  }

  void queue_link(const Record& record, std::uint64_t line) {
    if (record.source.empty() || record.target.empty())
      source_.fail(line, "this link has no \"source\" or no \"target\".");
    has_links_ = true;
    for (const auto& [key, value] : record.others) attributes_.offer(key, value);
    const NodeId source = ends_.intern(record.source);
    links_.push_back({source, ends_.intern(record.target), weights_.intern(attributes_.take()), record.directed, line});
  }

  /// The node that each end stands for. Ends are all ids, or else all names, or else all places in the list of nodes.
  std::vector<NodeId> resolve_ends() {
    std::vector<NodeId> nodes;
    const auto resolves = [&](auto find) {
      nodes.clear();
      for (std::optional<NodeId> node; nodes.size() < ends_.size() && (node = find(ends_[nodes.size()]));)
        nodes.push_back(*node);
      return nodes.size() == ends_.size();
    };
    const auto by_place = [&](std::string_view end) {
      return parse_count(end).value_or(nodes_) < nodes_ ? std::optional<NodeId>(*parse_count(end)) : std::nullopt;
    };
    const auto by_id = [&](std::string_view end) { return reading_.draft.labels().find(end); };
    if (nodes_ == 0 && resolves([&](std::string_view end) { return std::optional(reading_.node(end, 0)); }))
      return nodes;
    if (resolves(by_id)) return nodes;
    const std::size_t stray = nodes.size();
    if (names_differ_ && resolves([&](std::string_view end) { return by_name_.find(end); })) return nodes;
    if (resolves(by_place)) {
      const bool ids_too = stray > 0 || std::ranges::any_of(links_, [&](const Link& link) {
                             return by_id(ends_[link.target]).has_value();
                           });
      reading_.note(0,
                    "the links' ends are not the nodes' ids, so they were read as places in the list of nodes, from 0.",
                    ids_too ? Note::Level::warning : Note::Level::info);
      return nodes;
    }
    const auto link =
        std::ranges::find_if(links_, [&](const Link& each) { return each.source == stray || each.target == stray; });
    source_.fail(link->line, "a link refers to " + in_quotes(ends_[stray]) +
                                 ", but no node has that id.\nDeclare the node, or correct the link.");
  }

  void add_edges(const std::vector<NodeId>& nodes) {
    for (const Link& link : links_) {
      undeclared_ += link.directed || directed_ ? 0 : 1;
      if (link.directed.value_or(directed_.value_or(true))) {
        reading_.add_edge(nodes[link.source], nodes[link.target], weights_[link.weight], link.line);
      } else {
        reading_.add_both_ways(nodes[link.source], nodes[link.target], weights_[link.weight], link.line);
      }
    }
  }

  Reading& reading_;
  TextSource& source_;
  JsonReader json_;
  NamedNodes named_;
  EdgeAttributes attributes_;
  Labels ends_, weights_, by_name_;
  std::vector<Link> links_;
  std::string name_key_;
  std::optional<bool> directed_;
  std::uint64_t nodes_ = 0, undeclared_ = 0;
  bool has_links_ = false, has_ids_ = false, names_differ_ = true;
};

}  // namespace

bool looks_like_json(std::string_view start) {
  const std::string_view text = trimmed(start);
  if (text.size() < 2 || (text[0] != '{' && text[0] != '[')) return false;
  const std::string_view inside = trimmed(text.substr(1));
  return inside.find_first_of(text[0] == '{' ? "\"" : "{[") == 0;
}

NetworkData read_node_link(Reading& reading) {
  reading.refuse_columns("node-link JSON", false);
  NodeLinkReader(reading).read();
  return reading.finish();
}

}  // namespace seedwise::io
