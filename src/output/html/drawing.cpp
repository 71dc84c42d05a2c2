// The picture of the network.

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>

#include "base/text.hpp"
#include "output/html/name_tags.hpp"
#include "output/html/palette.hpp"
#include "output/html/pictures.hpp"
#include "output/text/figures.hpp"
#include "output/text/listing.hpp"

namespace seedwise {
namespace {

constexpr std::size_t kMostNodesAllNamed = 90;
constexpr std::size_t kMostSeedsNamed = 20;
constexpr std::size_t kMostArrows = 200;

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

std::string capitalised(std::string text) {
  text[0] = static_cast<char>(std::toupper(text[0]));
  return text;
}

class Drawing : Scene {
 public:
  Drawing(const Problem& problem, const Subject& subject)
      : Scene(problem, subject), problem_(problem), subject_(subject) {}

  [[nodiscard]] Figure draw() const {
    Markup content =
        Markup::verbatim(R"(<marker id="arrow" viewBox="0 0 8 8" refX="4" refY="4" markerWidth="7" markerHeight="7" )"
                         R"(markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>)");
    if (layout.kind == Layout::Kind::free) content += draw_territories();
    content += draw_edges();
    for (std::size_t place = 0; place < size(); ++place) content += marks[place].rank == 0 ? draw_node(place) : "";
    for (auto place = chosen.rbegin(); place != chosen.rend(); ++place) content += draw_node(*place);
    content += draw_names();
    Figure found{element("figure", {{"id", "network"}},
                         svg_picture(kDrawingWidth, layout.height, "The network", content) + legend() +
                             element("figcaption", caption()))};
    found.hues.resize(subject_.chosen.size(), kUnownedHue);
    for (const std::size_t place : chosen) found.hues[marks[place].rank - 1] = marks[place].hue;
    return found;
  }

 private:
  [[nodiscard]] double chance_at(std::size_t place) const { return subject_.chance[sketch.nodes[place]]; }

  /// A wash behind each audience: one path of round dots, so that it is no darker where they overlap.
  [[nodiscard]] Markup draw_territories() const {
    std::map<std::size_t, Markup> dots;
    for (std::size_t place = 0; place < size(); ++place) {
      if (marks[place].hub != SIZE_MAX) dots[marks[place].hub] += "M" + path_point(layout.points[place]) + "h0";
    }
    const double width = std::clamp(900 / std::sqrt(static_cast<double>(size())), 30.0, 70.0);
    Markup washes;
    for (const auto& [hub, path] : dots) {
      washes += element("path", {{"class", "wash"}, {"stroke", marks[hub].hue}, {"stroke-width", width}, {"d", path}});
    }
    return washes;
  }

  /// Outside the radial layout a route has a vertex half way, which carries the arrow.
  [[nodiscard]] Markup route(const Sketch::Edge& edge) const {
    const Point from = layout.points[edge.source];
    const Point to = layout.points[edge.target];
    if (layout.kind == Layout::Kind::radial) {
      const bool outward = sketch.parents[edge.target] == edge.source;
      return radial_route(layout.centre(), outward ? from : to, outward ? to : from);
    }
    const Point middle{(from.x + to.x) / 2, (from.y + to.y) / 2};
    if (layout.kind == Layout::Kind::free)
      return "M" + path_point(from) + (has_arrows() ? path_point(middle) : "") + path_point(to);
    return "M" + path_point(from) + "Q" + path_point({(from.x + middle.x) / 2, from.y}) + path_point(middle) + "T" +
           path_point(to);
  }

  [[nodiscard]] bool has_arrows() const {
    return layout.kind != Layout::Kind::radial && sketch.edges.size() <= kMostArrows;
  }

  /// An edge within an audience has its colour. In a crowd, the others all but vanish.
  [[nodiscard]] Markup draw_edges() const {
    const bool crowded = layout.kind == Layout::Kind::free && sketch.edges.size() > 2 * kMostArrows;
    const bool dense = crowded && sketch.edges.size() > 3 * size();
    std::map<std::pair<std::string, std::string>, Markup> paths;
    Markup arrows;
    for (const Sketch::Edge& edge : sketch.edges) {
      const Mark& source = marks[edge.source];
      const Mark& target = marks[edge.target];
      const bool inside = source.hub == target.hub && source.hub != SIZE_MAX;
      const std::string style = std::string(inside ? "edge inside" : "edge across") + (crowded ? " crowded" : "") +
                                (dense ? " dense" : "") + (edge.indirect ? " indirect" : "");
      const char* const hue = inside ? source.hue : "#9aa6b5";
      if (has_arrows() && !edge.mutual) {
        arrows += element("path", {{"class", style + " arrow"}, {"stroke", hue}, {"d", route(edge)}});
      } else {
        paths[{style, hue}] += route(edge);
      }
    }
    Markup edges;
    for (const auto& [look, path] : paths)
      edges += element("path", {{"class", look.first}, {"stroke", look.second}, {"d", path}});
    return edges + arrows;
  }

  [[nodiscard]] Markup draw_node(std::size_t place) const {
    const Mark& mark = marks[place];
    const auto [x, y] = layout.points[place];
    const auto disc = [&, x = x, y = y](const char* style, const std::string& about) {
      return element("circle", {{"class", style}, {"fill", mark.hue}, {"cx", x}, {"cy", y}, {"r", mark.radius}},
                     element("title", shown_label(problem_, sketch.nodes[place]) + ": " + about));
    };
    if (mark.is_given) return disc("seeded", subject_.given_word);
    if (mark.rank > 0) {
      const std::string rank = std::to_string(mark.rank);
      return disc("seed", subject_.chosen_word + " " + rank) +
             (is_numbered(place) ? element("text", {{"class", "rank"}, {"x", x}, {"y", y + 3.8}}, rank) : "");
    }
    const std::string by =
        mark.hub == SIZE_MAX ? "" : " (" + subject_.chosen_word + " " + std::to_string(marks[mark.hub].rank) + ")";
    return disc("node", fixed_figure(100 * chance_at(place), 1) + "% " + subject_.chance_words + by);
  }

  [[nodiscard]] Markup draw_names() const {
    const bool name_all = size() <= kMostNodesAllNamed;
    std::vector<bool> is_leaf(size(), true);
    for (const std::size_t parent : sketch.parents) is_leaf[parent] = false;
    TagPlacer placer(layout.height);
    for (std::size_t place = 0; place < size(); ++place) {
      if (name_all || is_numbered(place) || marks[place].is_given)
        placer.keep_clear(layout.points[place], marks[place].radius);
    }
    Markup names;
    const auto name = [&](std::size_t place, std::string_view style) {
      names += placer.place(NameTag(shown_name(problem_, sketch.nodes[place])), layout.points[place],
                            marks[place].radius, is_leaf[place], style);
    };
    for (const std::size_t place : chosen) {
      if (name_all || chosen.size() <= kMostSeedsNamed || marks[place].rank <= kMostSeedsNamed / 2)
        name(place, "name strong");
    }
    for (std::size_t place = 0; name_all && place < size(); ++place) {
      if (marks[place].rank == 0) name(place, "name");
    }
    return names;
  }

  [[nodiscard]] Markup legend() const {
    const auto dot = [](const char* hue, double radius, const char* style = "") {
      const Markup size = Markup(2 * radius) + "px";
      return element("i",
                     {{"class", style}, {"style", "background:" + Markup(hue) + ";width:" + size + ";height:" + size}});
    };
    const char* const hue = subject_.hue != nullptr ? subject_.hue : kUnownedHue;
    Markup keys = element("span", rank_badge("1", kHues[0]) + capitalised(subject_.chosen_word) + ", as in the table");
    if (std::ranges::any_of(marks, &Mark::is_given))
      keys += element("span", dot("#1b2533", 6) + capitalised(subject_.given_word));
    if (!subject_.owner.empty())
      keys += element("span", dot(kHues[0], 5) + dot(kHues[1], 5) + dot(kHues[2], 5) + subject_.owner_words);
    keys += element("span", "Size: " + subject_.chance_words + dot(hue, radius_for(0.1), "next") + "10%" +
                                dot(hue, radius_for(0.5), "next") + "50%" + dot(hue, radius_for(1), "next") + "100%" +
                                dot(kUnreachedHue, radius_for(0), "next") + "under " + percent(faint, 1));
    return element("div", {{"class", "legend"}}, keys);
  }

  [[nodiscard]] std::string extent_words() const {
    const std::size_t all = problem_.network().node_count();
    if (size() == all) return "Every node is drawn.";
    const std::string part = "Only a part is drawn: " + figure(size(), 1) + " of " + count_text(all, "node");
    if (chosen.empty()) return part + ".";
    const std::size_t count = subject_.chosen.size();
    return part + ", around " + (chosen.size() < count ? figure(chosen.size(), 1) + " of " : "") + "the " +
           count_text(count, subject_.chosen_word) + ".";
  }

  [[nodiscard]] std::string caption() const {
    std::string text = extent_words();
    const auto outward = std::ranges::count_if(sketch.edges, [&](const Sketch::Edge& edge) {
      return !sketch.parents.empty() && sketch.parents[edge.target] == edge.source;
    });
    const bool one_way = !sketch.edges.empty() && std::ranges::none_of(sketch.edges, &Sketch::Edge::mutual);
    if (!has_arrows() && layout.kind != Layout::Kind::free && one_way) {
      if (outward == std::ssize(sketch.edges)) text += " Edges run away from the roots.";
      if (outward == 0) text += " Edges run toward the roots.";
    }
    if (layout.kind == Layout::Kind::free && !subject_.owner.empty() && chosen.size() > 1)
      text += " Nodes of one colour are pulled together.";
    if (sketch.thinned) text += " The weakest edges are left out.";
    if (std::ranges::any_of(sketch.edges, &Sketch::Edge::indirect)) text += " A dashed line stands for a longer path.";
    return text + (subject_.remark.empty() ? "" : " " + subject_.remark) + " Point at a node for its name and chance.";
  }

  const Problem& problem_;
  const Subject& subject_;
};

}  // namespace

Markup rank_badge(const std::string& rank, const char* hue) {
  return element("b", {{"class", "badge"}, {"style", "background:" + Markup(hue)}}, rank);
}

Figure network_figure(const Problem& problem, const Subject& subject) { return Drawing(problem, subject).draw(); }

}  // namespace seedwise
