// The picture of the network.

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>

#include "base/text.hpp"
#include "output/html/name_tags.hpp"
#include "output/html/pictures.hpp"
#include "output/text/figures.hpp"

namespace seedwise {
namespace {

constexpr std::size_t kMostNodesAllNamed = 90;
constexpr std::size_t kMostSeedsNamed = 15;
constexpr std::size_t kMostSeedsNumbered = 50;
constexpr std::size_t kMostArrows = 200;

/// From near white at 0 to deep blue at 1, falling evenly in lightness so that it also reads in grey.
std::string chance_colour(double chance) {
  constexpr std::array<std::array<double, 3>, 3> kStops{{{244, 247, 250}, {92, 164, 212}, {12, 52, 112}}};
  const double position = 2 * std::clamp(chance, 0.0, 1.0);
  const std::size_t stop = position < 1 ? 0 : 1;
  std::string colour = "rgb(";
  for (std::size_t i = 0; i < 3; ++i) {
    colour += std::to_string(std::lround(std::lerp(kStops[stop][i], kStops[stop + 1][i], position - stop)));
    colour += i < 2 ? ',' : ')';
  }
  return colour;
}

/// Along the parent's circle and then straight outward, so that no two edges cross.
Markup radial_route(Point centre, Point parent, Point child) {
  const Point from{parent.x - centre.x, parent.y - centre.y};
  const Point to{child.x - centre.x, child.y - centre.y};
  const double radius = std::hypot(from.x, from.y);
  const double share = radius / std::hypot(to.x, to.y);
  const bool clockwise = from.x * to.y > from.y * to.x;
  return "M" + path_point(parent) + "A" + path_point({radius, radius}) + (clockwise ? "0 0 1 " : "0 0 0 ") +
         path_point({centre.x + to.x * share, centre.y + to.y * share}) + "L" + path_point(child);
}

class Drawing {
 public:
  Drawing(const Problem& problem, const Solution& solution, const Evaluation& reach, const NodeRoles& roles)
      : problem_(problem),
        solution_(solution),
        reach_(reach),
        roles_(roles),
        sketch_(sketch_network(problem.instance(), solution.seeds, reach.activation, 500)) {
    rank_seeds();
    double widest = 0;
    for (std::size_t place = 0; place < size(); ++place) {
      radii_.push_back(is_numbered(place) ? 9.5 : size() <= kMostNodesAllNamed ? 6.5 : size() <= 300 ? 4.5 : 3.6);
      widest = std::max(widest, NameTag(label(place)).width);
    }
    layout_ = sketch_.parents.size() == size() ? lay_out_forest(sketch_, widest) : lay_out_freely(sketch_, radii_);
  }

  [[nodiscard]] Markup figure() const {
    const Markup arrow =
        Markup::verbatim(R"(<marker id="arrow" viewBox="0 0 8 8" refX="4" refY="4" markerWidth="7" markerHeight="7" )"
                         R"(markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>)");
    Markup content = arrow;
    for (const Sketch::Edge& edge : sketch_.edges) content += draw_edge(edge);
    for (std::size_t place = 0; place < size(); ++place) content += ranks_[place] == 0 ? draw_node(place) : "";
    for (auto seed = seeds_.rbegin(); seed != seeds_.rend(); ++seed) content += draw_node(*seed);
    content += draw_names();
    return element("figure", {{"id", "network"}},
                   svg_picture(kDrawingWidth, layout_.height, "The network with its seeds", content) + legend() +
                       element("figcaption", caption()));
  }

 private:
  [[nodiscard]] std::size_t size() const { return sketch_.nodes.size(); }
  [[nodiscard]] std::string_view label(std::size_t place) const {
    return problem_.network().label(sketch_.nodes[place]);
  }
  [[nodiscard]] bool is_numbered(std::size_t place) const {
    return ranks_[place] > 0 && ranks_[place] <= kMostSeedsNumbered;
  }

  void rank_seeds() {
    ranks_.resize(size());
    for (std::size_t i = 0; i < solution_.seeds.size(); ++i) {
      const auto found = std::ranges::lower_bound(sketch_.nodes, solution_.seeds[i]);
      if (found == sketch_.nodes.end() || *found != solution_.seeds[i]) continue;
      ranks_[seeds_.emplace_back(found - sketch_.nodes.begin())] = i + 1;
    }
  }

  /// Outside the radial layout a route has a vertex half way, which carries the arrow.
  [[nodiscard]] Markup route(const Sketch::Edge& edge) const {
    const Point from = layout_.points[edge.source];
    const Point to = layout_.points[edge.target];
    if (layout_.kind == Layout::Kind::radial) {
      const bool outward = sketch_.parents[edge.target] == edge.source;
      return radial_route(layout_.centre(), outward ? from : to, outward ? to : from);
    }
    const Point middle{(from.x + to.x) / 2, (from.y + to.y) / 2};
    if (layout_.kind == Layout::Kind::free) return "M" + path_point(from) + path_point(middle) + path_point(to);
    return "M" + path_point(from) + "Q" + path_point({(from.x + middle.x) / 2, from.y}) + path_point(middle) + "T" +
           path_point(to);
  }

  [[nodiscard]] bool has_arrows() const {
    return layout_.kind != Layout::Kind::radial && sketch_.edges.size() <= kMostArrows;
  }

  [[nodiscard]] Markup draw_edge(const Sketch::Edge& edge) const {
    const Markup style = Markup("edge") + (edge.indirect ? " indirect" : "") +
                         (has_arrows() && !edge.mutual ? " arrow" : "") + (sketch_.edges.size() > 600 ? " faint" : "");
    const double width = edge.indirect ? 1 : 0.6 + 1.2 * edge.probability;
    return element("path", {{"class", style}, {"stroke-width", width}, {"d", route(edge)}});
  }

  [[nodiscard]] Markup draw_node(std::size_t place) const {
    const NodeId node = sketch_.nodes[place];
    const auto [x, y] = layout_.points[place];
    const std::string rank = std::to_string(ranks_[place]);
    const auto disc = [&](const Attribute& paint, const std::string& about) {
      return element("circle", {paint, {"cx", x}, {"cy", y}, {"r", radii_[place]}},
                     element("title", Markup(label(place)) + ": " + about));
    };
    if (problem_.instance().is_seeded(node) || std::ranges::binary_search(roles_.sources, node))
      return disc({"class", "seeded"}, roles_.given);
    if (ranks_[place] == 0 && reach_.activation.empty())
      return disc({"fill", chance_colour(0.25)}, "no " + roles_.chosen);
    if (ranks_[place] == 0) {
      const double chance = reach_.activation[node];
      return disc({"fill", chance_colour(chance)}, fixed_figure(100 * chance, 1) + "% chance of being reached");
    }
    return disc({"class", "seed"}, roles_.chosen + " " + rank) +
           (is_numbered(place) ? element("text", {{"class", "rank"}, {"x", x}, {"y", y + 3.7}}, rank) : "");
  }

  [[nodiscard]] Markup draw_names() const {
    const bool name_all = size() <= kMostNodesAllNamed;
    std::vector<bool> is_leaf(size(), true);
    for (std::size_t place = 0; place < sketch_.parents.size(); ++place) is_leaf[sketch_.parents[place]] = false;
    TagPlacer placer(layout_.height);
    for (std::size_t place = 0; place < size(); ++place) {
      if (name_all || ranks_[place] > 0) placer.keep_clear(layout_.points[place], radii_[place]);
    }
    Markup names;
    const auto name = [&](std::size_t place, std::string_view style) {
      names += placer.place(NameTag(label(place)), layout_.points[place], radii_[place], is_leaf[place], style);
    };
    for (const std::size_t seed : seeds_) {
      if (name_all || ranks_[seed] <= kMostSeedsNamed) name(seed, "name strong");
    }
    for (std::size_t place = 0; name_all && place < size(); ++place) {
      if (ranks_[place] == 0) name(place, "name");
    }
    return names;
  }

  [[nodiscard]] Markup legend() const {
    const auto key = [](const char* style, std::string text) {
      text[0] = static_cast<char>(std::toupper(text[0]));
      return element("span", element("i", {{"class", style}}, {}) + text);
    };
    const std::string ramp = "background:linear-gradient(90deg," + chance_colour(0) + "," + chance_colour(0.5) + "," +
                             chance_colour(1) + ")";
    return element(
        "div", {{"class", "legend"}},
        key("seed", roles_.chosen + ", numbered as in the table") +
            (problem_.instance().seeded.empty() && roles_.sources.empty() ? "" : key("seeded", roles_.given)) +
            (reach_.activation.empty()
                 ? ""
                 : element("span", "Chance of being reached: 0%" + element("i", {{"class", "ramp"}, {"style", ramp}}) +
                                       "100%")));
  }

  [[nodiscard]] std::string extent_words() const {
    const std::size_t all = problem_.network().node_count();
    if (size() == all) return "Every node is drawn.";
    const std::string seeds = count_text(sketch_.centres, roles_.chosen);
    return "Only a part is drawn: " + std::to_string(size()) + " of " + count_text(all, "node") + ", around " +
           (sketch_.centres == 0                       ? "the first node."
            : sketch_.centres < solution_.seeds.size() ? "the first " + seeds + "."
                                                       : "the " + seeds + ".");
  }

  [[nodiscard]] std::string caption() const {
    std::string text = extent_words();
    if (!has_arrows() && solution_.structure == Structure::out_forest) text += " Influence runs away from the roots.";
    if (!has_arrows() && solution_.structure == Structure::in_forest) text += " Influence runs toward the roots.";
    if (sketch_.thinned) text += " The weakest edges are left out.";
    if (std::ranges::any_of(sketch_.edges, &Sketch::Edge::indirect)) text += " A dashed line stands for a longer path.";
    if (!reach_.exact) text += " Chances are estimated from " + count_text(reach_.runs, "simulated run") + ".";
    return text + " Point at a node for its name" + (reach_.activation.empty() ? "." : " and chance.");
  }

  const Problem& problem_;
  const Solution& solution_;
  const Evaluation& reach_;
  const NodeRoles& roles_;
  Sketch sketch_;
  std::vector<std::size_t> ranks_;  ///< By place: from 1 for a seed, else 0.
  std::vector<std::size_t> seeds_;  ///< The places of the seeds, best first.
  std::vector<double> radii_;
  Layout layout_;
};

}  // namespace

Markup network_figure(const Problem& problem, const Solution& solution, const Evaluation& reach,
                      const NodeRoles& roles) {
  return Drawing(problem, solution, reach, roles).figure();
}

}  // namespace seedwise
