#include <gmock/gmock.h>

#include <cmath>
#include <queue>
#include <sstream>

#include "learn/read_log.hpp"
#include "learn/times.hpp"
#include "network/network_data.hpp"
#include "support/cases.hpp"

namespace seedwise::testing {
namespace {

using ::testing::HasSubstr;

/// A network with known probabilities, and logs of IC cascades on it.
struct Simulated {
  explicit Simulated(const std::function<double(Random&)>& draw_probability) : out(kNodes) {
    NetworkBuilder builder;
    for (NodeId node = 0; node < kNodes; ++node) builder.add_node(std::to_string(node));
    for (NodeId source = 0; source < kNodes; ++source) {
      for (NodeId target = 0; target < kNodes; ++target) {
        if (source == target || !random.chance(0.1)) continue;
        out[source].emplace_back(target, draw_probability(random));
        builder.add_edge(source, target, out[source].back().second);
      }
    }
    network = builder.build();
  }

  /// An edge takes one round, or else an exponential time.
  AdoptionLog log(std::uint32_t items, bool in_rounds) {
    AdoptionLog made;
    for (std::uint32_t item = 0; item < items; ++item) {
      std::vector<bool> adopted(kNodes);
      std::priority_queue<std::pair<double, NodeId>, std::vector<std::pair<double, NodeId>>, std::greater<>> due;
      for (due.emplace(0, random.below(kNodes)); !due.empty();) {
        const auto [time, user] = due.top();
        due.pop();
        if (adopted[user]) continue;
        adopted[user] = true;
        made.adoptions.push_back({item, user, time});
        for (const auto& [target, p] : out[user]) {
          if (random.chance(p)) due.emplace(time + (in_rounds ? 1 : -std::log(1 - random.unit())), target);
        }
      }
    }
    return made;
  }

  /// The mean of learned less true, and of its size.
  [[nodiscard]] std::pair<double, double> errors_of(const Learned& learned) const {
    const auto& truth = network.data().weights;
    std::pair<double, double> errors;
    for (std::size_t arc = 0; arc < truth.size(); ++arc) {
      errors.first += (learned.network.data().weights[arc] - truth[arc]) / truth.size();
      errors.second += std::abs(learned.network.data().weights[arc] - truth[arc]) / truth.size();
    }
    return errors;
  }

  static constexpr NodeId kNodes = 40;
  Random random{11};
  std::vector<std::vector<std::pair<NodeId, double>>> out;
  Network network{nullptr};
};

double any_probability(Random& random) { return 0.05 + 0.65 * random.unit(); }

AdoptionLog log_of(const std::string& text, const std::string& columns = "") {
  return learning::read_log(io::Bytes::in_memory("log.csv", text), network_of("a b; b c; 1 2"), columns);
}

/// "item user time; ..." with the users' labels.
std::string rows_of(const std::string& text, const std::string& columns = "") {
  std::ostringstream rows;
  rows.precision(12);
  for (const Adoption& row : log_of(text, columns).adoptions)
    rows << row.item << ' ' << "abc12"[row.user] << ' ' << row.time << ';';
  return rows.str();
}

TEST(Learn, RecoversKnownProbabilitiesWithoutBias) {
  for (const bool in_rounds : {true, false}) {
    Simulated truth(any_probability);
    const auto [few_bias, few_error] = truth.errors_of(learn(truth.network, truth.log(300, in_rounds)));
    const auto [bias, error] = truth.errors_of(learn(truth.network, truth.log(6000, in_rounds)));
    EXPECT_LT(std::abs(bias), 0.005) << in_rounds;
    EXPECT_LT(error, 0.015) << in_rounds;
    EXPECT_LT(error, few_error / 2) << in_rounds;
  }
}

TEST(Learn, ShrinksHardWhereOneProbabilityIsTheTruth) {
  Simulated truth([](Random& /*random*/) { return 0.25; });
  const Learned learned = learn(truth.network, truth.log(1000, true));
  EXPECT_NEAR(learned.constant, 0.25, 0.01);
  EXPECT_GE(learned.shrinkage.value_or(1e9), 256);
}

TEST(Learn, GivesOneAnswerInAnyOrderOfRowsAndOnAnyNumberOfThreads) {
  Simulated truth(any_probability);
  AdoptionLog log = truth.log(300, false);
  const Learned first = learn(truth.network, log, {.run = {.threads = 1}});
  log.adoptions.push_back({0, log.adoptions[0].user, 99});
  std::ranges::reverse(log.adoptions);
  const Learned second = learn(truth.network, log, {.run = {.threads = 3}});
  EXPECT_EQ(first.network.data().weights, second.network.data().weights);
  EXPECT_EQ(first.adoptions, second.adoptions);
}

TEST(Learn, CountsTiesAsNoTrialAndScoresAHoldoutByHand) {
  const Network network = network_of("a b; b c; 1 2");
  // One success, from a to b; a tie of b and c; one failure, from 1 to 2.
  const AdoptionLog log = log_of("user,time\na,1\nb,2\nc,2\n1,5\nnobody,3\n");
  const AdoptionLog holdout = log_of("item,user,time\nx,a,1\nx,b,2\ny,b,1\ny,a,2\n");
  const Learned learned = learn(network, log, {.holdout = &holdout});
  EXPECT_EQ(std::tuple(learned.items, learned.adoptions, learned.explained, learned.outside, learned.tried_edges),
            std::tuple(1, 4, 1, 1, 2));
  EXPECT_NEAR(learned.constant, 0.5, 1e-6);
  EXPECT_FALSE(learned.shrinkage);
  EXPECT_EQ(std::pair(learned.holdout->cases, learned.holdout->observed),
            std::pair(std::uint64_t{3}, std::uint64_t{1}));
  EXPECT_NEAR(learned.holdout->predicted, 1.5, 1e-6);
  EXPECT_NEAR(learned.holdout->log_loss, std::log(2), 1e-6);
  EXPECT_THAT(error_of([&] { learn(network, log_of("user,time\nc,1\n")); }), HasSubstr("tries no edge"));
}

TEST(Learn, KeepsTheConstantWhenTheTimeIsUp) {
  Simulated truth(any_probability);
  const Learned learned = learn(truth.network, truth.log(100, true), {.run = {.time_limit = 0}});
  EXPECT_EQ(learned.status, Status::time_limit);
  EXPECT_THAT(learned.network.data().weights, ::testing::Each(learned.constant));
}

TEST(Log, IsReadAsPeopleSaveIt) {
  for (const char* text : {
           "item,user,time\nx,a,1\ny,b,2.5\n",
           "Timestamp;User ID;Cascade_ID\r\n1;a;x\r\n2,5;b;y\r\n",
           "\xef\xbb\xbfShares by week\n\nweek\tnode\tcolour\turl\n1\ta\tred\tx\n2.5\tb\t\ty\n",
           "sep=|\nproduct|customer_id|purchase_time\n\"x\"|a|1\ny|b|2.5\nz|c|NA\n",
           "# a comment\nx a 1\ny b 2.5\ny stranger 3\n",
           "a,x,1\nb,y,2.5\n",
           "hashtag,user,time\n#x,a,1\n#y,b,2.5\n",
           "was,wer,wann\nx,a,1\ny,b,2.5\n",
           "action,product_id,user,time\nbuy,x,a,1\nbuy,y,b,2.5\n",
           "action,event,user,time\nsignup,x,a,1\nsignup,y,b,2.5\n",
           "id,SKU,Customer Email,Order Date\n1,x,a,1\n2,y,b,2.5\n",
           "person,name,item,time\n71,a,x,1\n72,b,y,2.5\n",
           "item,user,adopted,month\nx,a,0,0\nx,a,1,1\ny,b,no,1\ny,b,TRUE,2.5\ny,a,,3\n",
       }) {
    EXPECT_EQ(rows_of(text), "0 a 1;1 b 2.5;") << text;
  }
  EXPECT_EQ(rows_of("1,2,7\n2,1,8\n"), "0 2 7;1 1 8;");
  EXPECT_EQ(rows_of("1,2,7\n2,1,8\n", "2,1,3"), "1 1 7;0 2 8;");
  EXPECT_EQ(rows_of("p,q,r,s\n1,a,x,0\n", "r,q,p"), "0 a 1;");
  EXPECT_EQ(rows_of("user,date,time\na,1970-01-02,00:01\n"), "0 a 86460;");
  EXPECT_EQ(rows_of("x a 1970-01-02 00:01:00\n"), "0 a 86460;");
  EXPECT_EQ(rows_of("user,date\na,02/01/1970\nb,13/01/1970\n"), "0 a 86400;0 b 1036800;");
  EXPECT_EQ(rows_of("user,date\na,01/02/1970\nb,01/13/1970\n"), "0 a 86400;0 b 1036800;");
  EXPECT_THAT(log_of("user,date\na,01/02/1970\n").notes.back().text, HasSubstr("month first"));
}

TEST(Log, JoinsATimeFromSeveralColumns) {
  EXPECT_EQ(rows_of("user,day,month,year\na,2,1,1970\na,1,2,1970\n"), "0 a 86400;0 a 2678400;");
  EXPECT_EQ(rows_of("user,year,month\na,1970,Feb\n"), "0 a 2678400;");
  EXPECT_EQ(rows_of("user,year,week\na,1970,2\n"), "0 a 345600;");
  EXPECT_EQ(rows_of("user,year,month,day,hour,minute\na,1970,1,1,1,2\n"), "0 a 3720;");
  EXPECT_EQ(rows_of("user,time,year,month,day\na,01:02,1970,1,1\n"), "0 a 3720;");
  EXPECT_EQ(rows_of("user,date,hour\na,1970-01-01,2\n"), "0 a 7200;");
  EXPECT_EQ(rows_of("user,time,purchase_date\na,00:01,1970-01-02\n"), "0 a 86460;");
  EXPECT_EQ(rows_of("user,timestamp,year,month\na,7,1970,1\n"), "0 a 7;");
  EXPECT_EQ(rows_of("user,month,day\na,3,1\n", "user,day"), "0 a 1;");
  for (const char* text : {"user,day,time\na,3,10:00\n", "user,month,day\na,3,1\n"})
    EXPECT_THAT(error_of([&] { log_of(text); }), HasSubstr("log.csv:1: the time is spread over")) << text;
}

TEST(Log, FaultsNameTheLineAndTheWayOut) {
  const auto fault = [](const std::string& text, const std::string& columns = "") {
    return error_of([&] { log_of(text, columns); });
  };
  EXPECT_THAT(fault("user,time\na,1\nb,soon\n"), HasSubstr("log.csv:3: the time \"soon\" is neither"));
  EXPECT_THAT(fault("user,time\na,1\nb,2020-01-01\n"),
              HasSubstr("log.csv:3: the time \"2020-01-01\" is a date, but that on line 2"));
  EXPECT_THAT(fault("user,time\na,13/01/2020\nb,01/13/2020\n"), HasSubstr("is month first, but"));
  EXPECT_THAT(fault("user,time\na,1\nb,2,5\n"), HasSubstr("log.csv:3: this row has 3 fields"));
  EXPECT_THAT(fault("item,user,time\n,a,1\n"), HasSubstr("log.csv:2: this row has no item"));
  EXPECT_THAT(fault("user,time\nA,1\n"), HasSubstr("such as \"A\", is in the network"));
  EXPECT_THAT(fault("user,time,ding\na,1,x\na,2,y\n"), HasSubstr("log.csv:3: a user comes twice"));
  EXPECT_THAT(fault("p,q,r,s\n1,a,x,0\n"), HasSubstr("--log-columns"));
  EXPECT_THAT(fault("p,q\na,1\n", "p,z"), HasSubstr("no column \"z\""));
  EXPECT_THAT(fault("user,time,adopted\na,1,1\na,2,0\nb,2,maybe\n"), HasSubstr("log.csv:4: \"maybe\" in column"));
  EXPECT_THAT(fault(R"([{"user":"a","time":1}])"), HasSubstr("this is JSON"));
  EXPECT_THAT(fault(""), HasSubstr("no rows"));
  EXPECT_THAT(fault("item,user,time\n"), HasSubstr("no adoptions"));
}

TEST(Log, DatesMeanWhatTheySay) {
  for (const char* text :
       {"2018-10-25 20:19:24", "2018-10-25T20:19:24.000Z", "2018-10-25T22:19:24+02:00", "2018/10/25 15:19:24 -0500",
        "Thu Oct 25 20:19:24 +0000 2018", "Thu, 25 Oct 2018 20:19:24 GMT", "October 25th, 2018 8:19:24 PM",
        "25.10.2018 20:19:24", "25-Oct-18 20:19:24", "2018-10-25 16:19:24 EDT", "25/Oct/2018:21:19:24 +0100",
        "20181025T201924Z", "Thu Oct 25 2018 22:19:24 GMT+0200 (Central European Summer Time)", "25Oct2018:20:19:24",
        "Oct 25, 2018, 8:19:24\u202fp.m."}) {
    EXPECT_EQ(learning::parse_moment(text).day_first, 1540498764) << text;
  }
  EXPECT_EQ(learning::parse_moment("10/25/18 12:00 AM").month_first, 1540425600);
  EXPECT_EQ(learning::parse_moment("1970-02").month_first, 31 * 86400);
  EXPECT_EQ(learning::parse_moment("2021-W01").month_first, learning::parse_moment("2021-01-04").month_first);
  EXPECT_EQ(learning::parse_moment("Q2 1970").month_first, 90 * 86400);
  for (const char* text : {"2018-02-30", "2018-10-25 25:00", "May", "a1", "1-2", "2018-10-25 20:19 XYZ", "2018Q5",
                           "2018-W54", "1/2/3/4"}) {
    EXPECT_FALSE(learning::parse_moment(text).day_first || learning::parse_moment(text).month_first) << text;
  }
}

}  // namespace
}  // namespace seedwise::testing
