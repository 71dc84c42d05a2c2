// GEXF 1.1 to 1.3. A graph is undirected unless it says otherwise, and an edge's weight is 1 unless it has one.

#include <map>
#include <utility>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/table/edge_attributes.hpp"
#include "io/table/named_nodes.hpp"
#include "io/text/xml.hpp"

namespace seedwise::io {
namespace {

class GexfReader : public XmlHandler {
 public:
  explicit GexfReader(Reading& reading)
      : reading_(reading), source_(reading.source), named_(reading), attributes_(reading), layers_(reading) {}

  void read() {
    reading_.ones_are_ties = true;
    parse_xml(source_, *this);
    named_.check_references();
    named_.apply_names("label");
    attributes_.finish();
    layers_.finish(Note::Level::info);
    if (timed_)
      reading_.warn(0, "the edges' times are ignored, and with them their order. That overstates the spread.");
    if (nested_) reading_.note(0, "ignored the hierarchy of the nodes: only edges carry influence.");
    reading_.describe("GEXF", "source", "target");
  }

 private:
  enum class Role { root, graph, attributes, attribute, fallback, node, edge, other };

  struct Edge {
    NodeId source, target;
    bool directed, wanted;
    std::uint64_t line;
  };

  void open(const XmlTag& tag) override {
    if (open_.empty() && tag.name != "gexf") {
      source_.fail(tag.line,
                   "this is XML, but " + in_quotes(tag.name) + " and not GEXF.\nSave it as GEXF, GraphML or CSV.");
    }
    open_.push_back(open_.empty() ? Role::root : open_inside(open_.back(), tag));
  }

  Role open_inside(Role parent, const XmlTag& tag) {
    if (tag.name == "graph" && parent == Role::root) {
      directed_ = is_directed(tag, "defaultedgetype").value_or(false);
      return Role::graph;
    }
    if (tag.name == "attributes") {
      of_edges_ = tag["class"] == "edge";
      return Role::attributes;
    }
    if (tag.name == "attribute" && parent == Role::attributes) {
      title_ = tag["title"].value_or(required(tag, "id"));
      (of_edges_ ? edge_titles_ : node_titles_)[std::string(required(tag, "id"))] = title_;
      return Role::attribute;
    }
    if (tag.name == "default" && parent == Role::attribute) return Role::fallback;
    if (tag.name == "node") return open_node(tag);
    if (tag.name == "edge") return open_edge(tag);
    if (tag.name == "attvalue") use_value(tag);
    nested_ |= tag.name == "parent";
    timed_ |= edge_ && (tag.name == "spell" || tag.name == "slice");
    return Role::other;
  }

  Role open_node(const XmlTag& tag) {
    named_.set_name(named_.declare(required(tag, "id"), tag.line), tag["label"].value_or(""), tag.line);
    nested_ |= open_nodes_++ > 0 || tag["pid"];
    return Role::node;
  }

  Role open_edge(const XmlTag& tag) {
    if (edge_) source_.fail(tag.line, "this edge is inside another.");
    const NodeId source = named_.refer(required(tag, "source"), tag.line);
    const NodeId target = named_.refer(required(tag, "target"), tag.line);
    edge_ = Edge{source, target, is_directed(tag, "type").value_or(directed_), layers_.wants(tag["kind"].value_or("")),
                 tag.line};
    timed_ |= tag["start"] || tag["end"] || tag["timestamp"] || tag["timestamps"] || tag["intervals"];
    attributes_.offer("weight", "1");
    for (const auto& [title, value] : defaults_) attributes_.offer(title, trimmed(value));
    attributes_.offer("weight", trimmed(tag["weight"].value_or("")));
    return Role::edge;
  }

  void use_value(const XmlTag& tag) {
    const std::string id(tag["for"].value_or(tag["id"].value_or("")));
    const auto& titles = edge_ ? edge_titles_ : node_titles_;
    const auto found = titles.find(id);
    const std::string& title = found == titles.end() ? id : found->second;
    const std::string_view value = trimmed(tag["value"].value_or(""));
    timed_ |= edge_ && (tag["start"] || tag["timestamp"]);
    edge_ ? attributes_.offer(title, value) : named_.see_attribute(title, value);
  }

  [[nodiscard]] std::string_view required(const XmlTag& tag, std::string_view attribute) const {
    const std::string_view value = tag[attribute].value_or("");
    if (value.empty())
      source_.fail(tag.line, "this " + std::string(tag.name) + " has no " + std::string(attribute) + ".");
    return value;
  }

  [[nodiscard]] std::optional<bool> is_directed(const XmlTag& tag, std::string_view attribute) const {
    const std::string type = lower_case(tag[attribute].value_or(""));
    if (type.empty() || type == "mixed") return std::nullopt;
    if (is_among(type, "directed dir undirected mutual sim dou")) return type.starts_with("dir");
    source_.fail(tag.line,
                 std::string(attribute) + " is " + in_quotes(type) + ", but must be directed, undirected or mutual.");
  }

  void text(std::string_view piece) override {
    constexpr std::size_t kMostDefaults = 16;
    if (open_.empty() || open_.back() != Role::fallback || !of_edges_ || !attributes_.may_weigh(title_)) return;
    if (defaults_.size() < kMostDefaults) source_.check_label(0, defaults_[title_].append(piece));
  }

  void close() override {
    const Role role = open_.back();
    open_.pop_back();
    if (role == Role::node) --open_nodes_;
    if (role != Role::edge) return;
    const Edge edge = *std::exchange(edge_, std::nullopt);
    const std::string weight = attributes_.take();
    if (edge.wanted && edge.directed) reading_.add_edge(edge.source, edge.target, weight, edge.line);
    if (edge.wanted && !edge.directed) reading_.add_both_ways(edge.source, edge.target, weight, edge.line);
  }

  Reading& reading_;
  TextSource& source_;
  NamedNodes named_;
  EdgeAttributes attributes_;
  Layers layers_;
  std::vector<Role> open_;
  std::map<std::string, std::string> node_titles_, edge_titles_;  // By id.
  std::map<std::string, std::string> defaults_;                   // By title, for those that could be the weight.
  std::string title_;
  std::optional<Edge> edge_;
  std::size_t open_nodes_ = 0;
  bool directed_ = false, of_edges_ = false, timed_ = false, nested_ = false;
};

}  // namespace

bool looks_like_gexf(std::string_view start) {
  return looks_like_xml(start) && start.find("<gexf") < start.find("<graphml");
}

NetworkData read_gexf(Reading& reading) {
  reading.refuse_columns("GEXF", false);
  GexfReader(reading).read();
  return reading.finish();
}

}  // namespace seedwise::io
