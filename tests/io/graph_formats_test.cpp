#include <gtest/gtest.h>

#include "io/texts.hpp"

namespace seedwise::testing {
namespace {

TEST(Formats, Matrices) {
  expect_examples({
      {",a,b,c\na,0,0.5,0\nb,0,0,1\nc,0,0,0\n", "a>b:0.5 b>c:1"},
      {"a,b,c,d\n0,1,0,0\n0,0,1,0\n0,0,0,0\n0,0,0,0\n", "a>b b>c d"},
      {"0 1 0 0\n0 0 1 0\n0 0 0 1\n0 0 0 0\n", "1>2 2>3 3>4"},
      {"1 2 0.5\n2 3 0.2\n3 1 0.1\n", "1>2:0.5 2>3:0.2 3>1:0.1"},
      {"\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,0\n\"2\",0,0,1\n\"3\",0,0,0\n", "1>2 2>3"},
      {"id,v1,v2,v3\nx,0,1,0\ny,0,0,1\nz,0,0,0\n", "x>y y>z"},
      {"V1,V2,V3\n0,1,0\n0,0,1\n0,0,0\n", "V1>V2 V2>V3"},
      {"17,23,31,45\n0,1,0,0\n0,0,1,0\n0,0,0,1\n0,0,0,0\n", "17>23 23>31 31>45"},
      {"17,0,1,0,0\n23,0,0,1,0\n31,0,0,0,1\n45,0,0,0,0\n", "17>23 23>31 31>45"},
      {"Who likes whom\n,a,b,c\na,0,1,0\nb,0,0,1\nc,0,0,0\n", "a>b b>c"},
      {",a,b,Total\na,0,1,1\nb,0,0,0\nTotal,0,1,1\n", "Total>b a>Total a>b", "sums"},
      {",a,b,c,Total\na,0,1,1,2\nb,0,0,1,1\nc,1,0,0,1\n", "!4 columns, but 3 rows"},
      {",a,b,c\na,0,1,0\nb,0,0,yes?\nc,0,0,0\n", "!f:3: the matrix's entry"},
      {"a b c\nb\nc\n", "a>b a>c", "differ in length"},
      {"1 2 3 4 5\n2 3\n3\n4\n5\n", "1>2 1>3 1>4 1>5 2>3", "differ in length"},
      {"0 1\n1 0\n", "1>2 2>1", "", {.format = "matrix"}},
      {"0 1 0\n1 0 0\n", "!square", "", {.format = "matrix"}},
  });
}

TEST(Formats, Dot) {
  expect_examples({
      {"graph G {\ngraph [rankdir=LR]\na -- b\n}", "a>b b>a"},
      {"digraph { a -> b -> c; z }", "a>b b>c z"},
      {"digraph { a:port:n -> { b; subgraph s { c } } }", "a>b a>c"},
      {"/* x */ DiGraph { \"a\" + \"b\" -> <c> // d\n}", "ab>c"},
      {"digraph { edge [weight=0.5]; a -> b; b -> c [weight=0.25] }", "a>b:0.5 b>c:0.25"},
      {"strict digraph { a -> b; a -> b }", "a>b"},
      {"strict digraph { edge [p=0.1]; a -> b; a -> b [p=0.5]; a -> b }", "a>b:0.5"},
      {"digraph { 0 [name=x]; 1 [name=y]; 0 -> 1 }", "x>y"},
      {"digraph { a -> }", "!f:1"},
      {"digraph { " + repeated("{", 300), "!200"},
  });
}

TEST(Formats, Gexf) {
  const auto gexf = [](const std::string& type, const std::string& edges) {
    return "<gexf><graph " + type + R"(><nodes><node id="0" label="a"/><node id="1" label="b"/></nodes><edges>)" +
           edges + "</edges></graph></gexf>";
  };
  expect_examples({
      {gexf("", R"(<edge source="0" target="1"/>)"), "a>b b>a"},
      {gexf(R"(defaultedgetype="directed")", R"(<edge source="0" target="1" weight="0.5"/>)"), "a>b:0.5"},
      {gexf(R"(defaultedgetype="directed")", R"(<edge source="0" target="1" type="mutual"/>)"), "a>b b>a"},
      {gexf("", R"(<edge source="0" target="2"/>)"), "!\"2\""},
  });
}

TEST(Formats, NodeLinkJson) {
  expect_examples({
      {R"({"directed": true, "nodes": [{"id": "\u00e9"}, {"id": 7}], "edges": [{"source": "\u00e9", "target": 7}]})",
       "é>7"},
      {R"({"links": [{"source": 1, "target": 0}], "nodes": [{"name": "a"}, {"name": "b"}], "directed": false})",
       "a>b b>a"},
      {R"({"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b"}]})", "a>b", "--undirected"},
      {R"([{"source": "a", "target": "b"}])", "a>b"},
      {R"({"graphs": [{"directed": true, "edges": [{"source": "a", "target": "b"}]}]})", "a>b"},
      {R"({"graphs": [{"edges": [[1, 2]]}, {"edges": [[2, 3]]}]})", "!a second list"},
      {R"({"graph": {"hyperedges": []}})", "!hyperedges"},
      {R"({"nodes": [{"id": "a"}], "links": [{"source": "a")", "!the JSON is broken"},
  });
}

TEST(Formats, SifUcinetAndObo) {
  const std::string two = "dl n=2 nm=2\nlabels:\na,b\ndata:\n0 1\n0 0\n0 0\n1 0\n";
  expect_examples({
      {"a\tpp\tb\tc d\na\tpp\tb\nz\n", "a>b a>c d z", "", {.format = "sif"}},
      {"1.1 -> 1.2\n1.2 -> 1.3\n", "1.1>1.2 1.2>1.3"},
      {"a x b c\nc x b\n", "a>b a>c c>b", "--format sif"},
      {"DL n=3 format=lowerhalf diagonal=absent\ndata:\n1\n0 1\n", "1>2 2>1 2>3 3>2"},
      {"dl n=3 format=nodelist1\nlabels embedded\ndata:\na b c\n", "a>b a>c"},
      {two, "a>b b>a", "--layer"},
      {two, "b>a", "", {.layer = "2"}},
      {"dl n=2\ndata:\n0 1 0\n", "!f"},
      {"[Term]\nid: X:2\nis_a: X:1 {source=\"a\"}\nis_a: X:1 {source=\"b\"}\n", "X:1>X:2"},
      {"format-version: 1.2\n[Term]\nid: X:1\n[Term]\nid: X:2\nis_a: X:1 ! one\n[Typedef]\nid: part_of\n", "X:1>X:2"},
  });
}

}  // namespace
}  // namespace seedwise::testing
