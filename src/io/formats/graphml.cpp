// GraphML. Nested graphs are flattened: a node that holds a graph is a node like any other.

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/table/edge_attributes.hpp"
#include "io/table/named_nodes.hpp"
#include "io/text/xml.hpp"

namespace seedwise::io {
namespace {

class GraphmlReader : public XmlHandler {
 public:
  explicit GraphmlReader(Reading& reading)
      : reading_(reading), source_(reading.source), named_(reading), attributes_(reading) {}

  void read() {
    parse_xml(source_, *this);
    named_.check_references();
    named_.apply_names(name_key_);
    attributes_.finish();
    if (graphs_ > 1) reading_.warn(0, "joined the file's " + count_text(graphs_, "graph") + " into one network.");
    if (guessed_direction_) reading_.warn(0, "a graph has no edgedefault, so its edges were read as directed.");
    reading_.describe("GraphML", "source", "target");
  }

 private:
  enum class Role { root, key, graph, node, edge, drawing, value, other };

  /// A declared attribute.
  struct Key {
    std::string name;
    bool of_nodes = false, of_edges = false;
    std::string fallback;
  };

  struct Element {
    Role role = Role::other;
    std::uint64_t line = 0;
    bool directed = true;  // Of a graph or an edge.
    NodeId node = kNoNode;
    NodeId target = kNoNode;
    Key* key = nullptr;                                    // Of a <key>, or of a <data>.
    std::string value;                                     // A node's name, or the text of a value.
    std::vector<std::pair<const Key*, std::string>> data;  // Of an edge.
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
      const auto found = keys_.find(tag["key"].value_or(""));
      element.key = found == keys_.end() ? nullptr : &found->second;
      if (element.key != nullptr) element.role = Role::value;
      if (parent.role == Role::node && name_key_.empty() && (element.key == nullptr || !element.key->of_nodes))
        element.role = Role::drawing;
    }
    // yEd keeps a node's name only in its drawing.
    if (parent.role == Role::drawing) element.role = tag.name == "NodeLabel" ? Role::value : Role::drawing;
  }

  void open_key(const XmlTag& tag, Element& element) {
    element.role = Role::key;
    const std::string_view id = required(tag, "id");
    const std::string_view domain = tag["for"].value_or("all");
    // A key of yEd's holds a drawing.
    const bool plain = !tag["yfiles.type"];
    element.key = &keys_[std::string(id)];
    if (element.key->name.empty()) element.key->name = tag["attr.name"].value_or(id);
    element.key->of_nodes |= plain && is_among(domain, "node all");
    element.key->of_edges |= plain && is_among(domain, "edge all");
    const std::string name = lower_case(element.key->name);
    if (element.key->of_nodes && (name == "name" || (name == "label" && name_key_.empty()))) name_key_ = name;
  }

  [[nodiscard]] bool is_name(const Key& key) const { return key.of_nodes && lower_case(key.name) == name_key_; }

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
    // Up to just past the limit of a label, so that only its use as one is an error.
    std::string& value = open_.back().value;
    if (value.size() <= source_.limits().label_bytes) value.append(piece);
  }

  void close() override {
    const Element element = std::move(open_.back());
    open_.pop_back();
    if (element.role == Role::value || element.role == Role::drawing) close_value(element, open_.back());
    if (element.role == Role::key && !element.value.empty()) close_key(*element.key, element.value);
    if (element.role == Role::node)
      named_.set_name(element.node, element.value.empty() ? default_name_ : element.value, element.line);
    if (element.role == Role::edge) close_edge(element);
  }

  void close_value(const Element& element, Element& parent) {
    const std::string_view value = trimmed(element.value);
    if (element.role == Role::value && element.key != nullptr) {
      if (parent.role == Role::edge && element.key->of_edges) parent.data.emplace_back(element.key, value);
      if (parent.role == Role::node) named_.see_attribute(element.key->name, value);
      if (parent.role == Role::edge || !is_name(*element.key)) return;
    }
    if (parent.value.empty()) parent.value = value;
  }

  void close_key(Key& key, const std::string& fallback) {
    constexpr std::size_t kMostDefaults = 16;
    key.fallback = fallback;
    if (is_name(key)) default_name_ = fallback;
    if (key.of_edges && attributes_.may_weigh(key.name) && defaults_.size() < kMostDefaults) defaults_.push_back(&key);
  }

  void close_edge(const Element& edge) {
    for (const Key* key : defaults_) attributes_.offer(key->name, key->fallback);
    for (const auto& [key, value] : edge.data) attributes_.offer(key->name, value);
    const std::string weight = attributes_.take();
    if (edge.directed) return reading_.add_edge(edge.node, edge.target, weight, edge.line);
    reading_.add_both_ways(edge.node, edge.target, weight, edge.line);
  }

  Reading& reading_;
  TextSource& source_;
  NamedNodes named_;
  EdgeAttributes attributes_;
  std::vector<Element> open_;
  std::map<std::string, Key, std::less<>> keys_;  // By id. NetworkX declares an attribute once for each of its types.
  std::vector<const Key*> defaults_;              // Those with a default that could be the weight.
  std::string name_key_, default_name_;
  std::uint64_t graphs_ = 0;
  bool guessed_direction_ = false;
};

}  // namespace

bool looks_like_xml(std::string_view start) {
  const std::string opening = lower_case(trimmed(start).substr(0, 12));
  for (const std::string_view mark : {"<?xml", "<!--", "<!doctype", "<graphml", "<gexf"}) {
    if (opening.starts_with(mark)) return opening != "<!doctype ht";
  }
  return false;
}

NetworkData read_graphml(Reading& reading) {
  reading.refuse_columns("GraphML", false);
  GraphmlReader(reading).read();
  return reading.finish();
}

}  // namespace seedwise::io
