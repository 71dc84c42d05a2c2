// GraphML. Nested graphs are flattened: a node that holds a graph is a node like any other.

#include <algorithm>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/table/named_nodes.hpp"
#include "io/text/xml.hpp"

namespace seedwise::io {
namespace {

class GraphmlReader : public XmlHandler {
 public:
  explicit GraphmlReader(Reading& reading) : reading_(reading), source_(reading.source), named_(reading) {}

  void read() {
    parse_xml(source_, *this);
    named_.check_references();
    named_.apply_names();
    check_chosen_attribute(weight_.rank > 0, reading_);
    if (graphs_ > 1) reading_.warn(0, "joined the file's " + count_text(graphs_, "graph") + " into one network.");
    if (guessed_direction_) reading_.warn(0, "a graph has no edgedefault, so its edges were read as directed.");
    reading_.describe("GraphML", "source", "target");
  }

 private:
  enum class Role { root, key, graph, node, edge, drawing, value, other };

  /// The declared attribute that serves best as the weight, or as the name.
  struct Key {
    std::vector<std::string> ids;  // NetworkX declares an attribute once for each type that its values have.
    std::string name;
    int rank = 0;
    std::string fallback;
  };

  struct Element {
    Role role = Role::other;
    std::uint64_t line = 0;
    bool directed = true;  // Of a graph or an edge.
    NodeId node = kNoNode;
    NodeId target = kNoNode;
    Key* key = nullptr;  // The one that a <key> has become.
    std::string value;   // A node's name, an edge's weight, or the text of a value.
  };

  void open(const XmlTag& tag) override {
    Element element{.line = tag.line};
    if (open_.empty()) {
      if (tag.name != "graphml") {
        source_.fail(tag.line,
                     "this is XML, but " + in_quotes(tag.name) + " and not GraphML.\nSave it as GraphML or CSV.");
      }
      element.role = Role::root;
    } else {
      open_inside(open_.back(), tag, element);
    }
    open_.push_back(std::move(element));
  }

  void open_inside(const Element& parent, const XmlTag& tag, Element& element) {
    const bool holds_data = parent.role == Role::node || parent.role == Role::edge;
    if (parent.role == Role::root && tag.name == "key") return open_key(tag, element);
    if ((parent.role == Role::root || holds_data) && tag.name == "graph") return open_graph(parent, tag, element);
    if (parent.role == Role::graph) return open_in_graph(parent, tag, element);
    if (parent.role == Role::key && parent.key != nullptr && tag.name == "default") element.role = Role::value;
    if (holds_data && tag.name == "data") {
      const Key& key = parent.role == Role::node ? name_ : weight_;
      if (std::ranges::count(key.ids, tag["key"].value_or("")) > 0) element.role = Role::value;
      if (parent.role == Role::node && key.rank == 0) element.role = Role::drawing;
    }
    // yEd keeps a node's name only in its drawing.
    if (parent.role == Role::drawing) element.role = tag.name == "NodeLabel" ? Role::value : Role::drawing;
  }

  void open_key(const XmlTag& tag, Element& element) {
    element.role = Role::key;
    const std::string_view id = required(tag, "id");
    const std::string name = lower_case(tag["attr.name"].value_or(id));
    const std::string_view domain = tag["for"].value_or("all");
    const int as_weight = is_among(domain, "edge all") ? attribute_rank(name, reading_.options) : 0;
    const int as_name = !is_among(domain, "node all") ? 0 : name == "name" ? 2 : name == "label" ? 1 : 0;
    Key& key = as_weight > 0 ? weight_ : name_;
    const int rank = as_weight > 0 ? as_weight : as_name;
    if (rank > key.rank) key = {{}, name, rank, ""};
    if (rank == 0 || name != key.name) return;
    constexpr std::size_t kMostTypes = 16;
    if (key.ids.size() == kMostTypes) source_.fail(tag.line, "too many keys have the name " + in_quotes(name) + ".");
    key.ids.emplace_back(id);
    element.key = &key;
    if (element.key == &weight_) reading_.weight_field.name = "attribute " + in_quotes(name);
  }

  void open_graph(const Element& parent, const XmlTag& tag, Element& element) {
    element.role = Role::graph;
    graphs_ += parent.role == Role::root ? 1 : 0;
    guessed_direction_ |= !tag["edgedefault"];
    element.directed = flag(tag, "edgedefault", "directed", "undirected").value_or(true);
  }

  void open_in_graph(const Element& graph, const XmlTag& tag, Element& element) {
    if (tag.name == "node") {
      element.role = Role::node;
      element.node = named_.declare(required(tag, "id"), tag.line);
    } else if (tag.name == "edge") {
      element.role = Role::edge;
      element.node = named_.refer(required(tag, "source"), tag.line);
      element.target = named_.refer(required(tag, "target"), tag.line);
      element.directed = flag(tag, "directed", "true 1", "false 0").value_or(graph.directed);
    } else if (tag.name == "hyperedge" || tag.name == "locator") {
      source_.fail(tag.line, "a " + std::string(tag.name) +
                                 " cannot be read.\nList the graph's edges, each with a source and a target.");
    }
  }

  [[nodiscard]] std::string_view required(const XmlTag& tag, std::string_view attribute) const {
    const std::string_view value = tag[attribute].value_or("");
    if (value.empty())
      source_.fail(tag.line, "this " + std::string(tag.name) + " has no " + std::string(attribute) + ".");
    return value;
  }

  [[nodiscard]] std::optional<bool> flag(const XmlTag& tag, std::string_view attribute, std::string_view yes,
                                         std::string_view no) const {
    if (!tag[attribute]) return std::nullopt;
    const std::string value = lower_case(trimmed(*tag[attribute]));
    if (is_among(value, yes) || is_among(value, no)) return is_among(value, yes);
    source_.fail(tag.line, std::string(attribute) + " is " + in_quotes(value) + ", but must be " +
                               std::string(take_word(yes)) + " or " + std::string(take_word(no)) + ".");
  }

  void text(std::string_view piece) override {
    if (open_.empty() || open_.back().role != Role::value) return;
    source_.check_label(open_.back().line, open_.back().value.append(piece));
  }

  void close() override {
    const Element element = std::move(open_.back());
    open_.pop_back();
    if (element.role == Role::value || element.role == Role::drawing) {
      if (open_.back().value.empty()) open_.back().value = trimmed(element.value);
    } else if (element.role == Role::key && element.key != nullptr) {
      if (!element.value.empty()) element.key->fallback = element.value;
    } else if (element.role == Role::node) {
      named_.set_name(element.node, element.value.empty() ? name_.fallback : element.value, element.line);
    } else if (element.role == Role::edge) {
      const std::string& weight = element.value.empty() ? weight_.fallback : element.value;
      if (element.directed) return reading_.add_edge(element.node, element.target, weight, element.line);
      reading_.add_both_ways(element.node, element.target, weight, element.line);
    }
  }

  Reading& reading_;
  TextSource& source_;
  NamedNodes named_;
  std::vector<Element> open_;
  Key weight_;
  Key name_;
  std::uint64_t graphs_ = 0;
  bool guessed_direction_ = false;
};

}  // namespace

bool looks_like_xml(std::string_view start) {
  const std::string opening = lower_case(trimmed(start).substr(0, 12));
  for (const std::string_view mark : {"<?xml", "<!--", "<!doctype", "<graphml", "<gexf", "<html"}) {
    if (opening.starts_with(mark)) return true;
  }
  return false;
}

NetworkData read_graphml(Reading& reading) {
  reading.refuse_columns("GraphML", false);
  GraphmlReader(reading).read();
  return reading.finish();
}

}  // namespace seedwise::io
