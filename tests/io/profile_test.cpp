#include <gtest/gtest.h>

#include "io/texts.hpp"

namespace seedwise::testing {
namespace {

TEST(Profile, WarnsOfIdsThatAFloatHasRounded) {
  expect_examples({{"source,target\n9007199254740992.0,1\n,3\n", "9007199254740992>1 3", "too large to be exact"}});
}

TEST(Profile, LeavesPlainFilesAlone) {
  expect_examples({
      {"1.0 0.9\n1.0 0.8\n", "1.0>0.8 1.0>0.9"},
      {"1.9 1.10\n1.10 1.1\n", "1.10>1.1 1.9>1.10"},
      {"a b 0.5\nb c 0.5\nc a 0.5\n", "a>b:0.5 b>c:0.5 c>a:0.5"},
      {"1600000001 1600000003\n1600000002 1600000001\n1600000003 1600000002\n",
       "1600000001>1600000003 1600000002>1600000001 1600000003>1600000002"},
      {",source,target\n0,a,b\n1,b,c\n", "a>b b>c"},
  });
}

TEST(Profile, KnowsAHeaderByItsWords) {
  expect_examples({
      {"user,friend\na,b\nb,c\n", "a>b b>c"},
      {"dst_ip,src_ip\na,b\nb,c\n", "b>a c>b"},
      {"to_station_id,from_station_id\n1,2\n2,3\n", "2>1 3>2"},
      {"following_user_id,followed_user_id\n1,2\n2,3\n", "2>1 3>2"},
      {"case_id,source_case\na,b\nb,c\n", "b>a c>b"},
      {"customer,referred_by\na,b\nb,c\n", "b>a c>b"},
      {"from_date,to_date,ego,alter\n1,2,a,b\n", "a>b"},
      {",parent\na,\nb,a\nc,a\n", "a>b a>c"},
      {"Unnamed: 0,0,1\n0,a,b\n1,b,c\n", "a>b b>c"},
      {"| source | target |\n|---|---|\n| a | b |\n", "a>b"},
      {"#gene_a gene_b\n1 2\n2 3\n3 4\n4 5\n5 6\n", "1>2 2>3 3>4 4>5 5>6"},
      {"# Unweighted, undirected\n1 2\n", "1>2 2>1"},
      {"# not undirected\n1 2\n", "1>2"},
      {"user,friend\nfriend,b\nb,c\n", "b>c friend>b user>friend"},
      {"user_a,user_b\nuser_c,user_d\nuser_d,user_e\n", "user_a>user_b user_c>user_d user_d>user_e"},
      {"n_0,node_1,node_2\nnode_1\nnode_2\n", "n_0>node_1 n_0>node_2", "differ in length"},
  });
}

TEST(Profile, TellsATableOfNodesFromEdges) {
  std::string twice;
  std::string classes;
  for (int node = 11; node < 23; ++node) {
    twice += std::to_string(node) + " " + std::to_string(node) + "\n";
    classes += std::to_string(node) + " red\n";
  }
  expect_examples({{"Id,Label\na,a\nb-c,b c\n", "!table of nodes"}, {"abc\n", "abc", "one node"}});
  EXPECT_TRUE(contains(notes_of(network_in(twice).notes(), Note::Level::warning), "same label twice"));
  EXPECT_TRUE(contains(notes_of(network_in(classes).notes(), Note::Level::warning), "no label in common"));
}

TEST(Profile, NamesWhatMayNotBeAnEdge) {
  for (const auto& [text, warning] : std::initializer_list<std::pair<const char*, const char*>>{
           {"1 1 2\n1 3 4\n2 1 3\n2 2 4\n3 1 2\n", "`t i j`"},
           {"0.5 11 12\n1.5 11 13\n1.7 12 13\n2.5 13 14\n", "may hold times"},
           {"1 2 20\n1 3 40\n2 3 40\n1 2 80\n1 2 100\n", "times of contacts"},
           {"day,id1,id2\n1,1,2\n2,1,2\n2,3,4\n", "overstates"},
           {"source,target,type\na,b,friend\na,c,enemy\n", "negative"},
           {"a b +\na c -\n", "negative"},
           {"from,to,x\na,b,TRUE\na,c,FALSE\nb,a,FALSE\nb,c,TRUE\nc,a,FALSE\nc,b,FALSE\n", "no tie"},
           {"source,target\na,\"{'b', 'c'}\"\nb,e\n", "several nodes"},
           {"id,friends\n1,2 3\n2,3\n", "several nodes"},
           {"case,infector\nc1,imported\nc2,c1\nc3,c1\n", "--null \"imported\""},
           {"id,infector\n1,-99\n2,1\n3,1\n", "--null \"-99\""},
           {"source,target\n[deleted],a\na,[deleted]\n", "--null"},
           {"(1, 2)\n(2, 3)\n", "brackets"},
       }) {
    EXPECT_TRUE(contains(notes_of(network_in(text).notes(), Note::Level::warning), warning)) << text;
  }
}

}  // namespace
}  // namespace seedwise::testing
