// Later parts against the first one's schema, folders as their writers meant them, and the tables that options name.
#include <fmt/format.h>

#include "formats/id_list.hpp"
#include "graphmill/error.hpp"
#include "support/read.hpp"

namespace graphmill::test {
namespace {

using Files = std::vector<std::pair<std::string, std::string>>;

Read read_folder(const Files& files, const ImportOptions& options = {}) {
  const Sandbox box;
  for (const auto& [name, text] : files) box.write("in/" + name, text);
  return read_inputs({box.path("in")}, options, box.roomy(2));
}

std::string silent_edges(const Files& files, const ImportOptions& options = {}) {
  const Read read = read_folder(files, options);
  CHECK(read.warnings == "");  // NOLINT(readability-container-size-empty): a failure then shows them
  return read.edge_text();
}

std::string refusal_of_folder(const Files& files, const ImportOptions& options = {}) {
  try {
    read_folder(files, options);
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

// The values' names, the rows as "id=value,value", and any warnings.
std::string rows_of(const Files& files, const std::string& columns, ListValue value) {
  const Sandbox box;
  for (const auto& [name, text] : files) box.write("in/" + name, text);
  std::string rows;
  Settings settings = box.roomy();
  settings.on_warning = [&](std::string_view) { rows += "(warned) "; };
  Context context(settings);
  read_node_list(context, box.path("in").string() + columns, {.value = value}, [&](const ListedNode& node) {
    rows += node.id;
    for (std::size_t i = 0; i < node.values.size(); ++i) rows += fmt::format(",{}={}", node.names[i], node.values[i]);
    rows += ' ';
  });
  return rows;
}

}  // namespace

TEST_CASE("a later part is matched by name") {
  const std::pair<std::string, std::string> first("1", "from_host,to_host,cost\na,b,1\n");
  CHECK(silent_edges({first, {"2", "cost;note;To_Host;From_Host\n2;x;d;c\n"}}) == "a>b:1 c>d:2");
  CHECK(silent_edges({first, {"2", R"({"to_host":"d","cost":2,"from_host":"c"})"}}) == "a>b:1 c>d:2");
  CHECK(silent_edges({first, {"2", "to_host,from_host,cost\n"}, {"3", ""}}) == "a>b:1");
  CHECK(silent_edges({first, {"2", "c,d,2\n"}, {"3", "dst,src,weight\nf,e,3\n"}}) == "a>b:1 c>d:2 e>f:3");
  CHECK(silent_edges({{"0", "to_host,from_host\n"}, {"1", "from_host,to_host\na,b\n"}}) == "a>b");
  CHECK(silent_edges({{"1", "Person.id|Person.id\n1|2\n"}, {"2", "since|Person.id|Person.id\n2020|3|4\n"}}) ==
        "1>2 3>4");
  check_mentions(refusal_of_folder({first, {"2", "from_host,note\nc,d\n"}}), {"in/2", "lacks", "'to_host'"});
  check_mentions(refusal_of_folder({first, {"2", "from_host,to_host\nc,d\n"}}), {"lacks", "'cost'"});
  check_mentions(refusal_of("from,to\na,b\nto,from\nd,c\n", with(&ImportOptions::skip_bad_lines, true)),
                 {"line 3", "another order"});
}

TEST_CASE("parts have one unit of time") {
  ImportOptions options = with(&ImportOptions::time_column, "t");
  const std::pair<std::string, std::string> first("1", "from,to,t\n1,2,1700000000000\n");
  check_mentions(refusal_of_folder({first, {"2", "from,to,t\n2,3,1700000001\n"}}, options), {"in/2", "in s", "in ms"});
  const Files dated = {first, {"2", "t,from,to\n2023-11-14T22:13:21,2,3\n"}};
  check_mentions(refusal_of_folder(dated, options), {"dates", "in ms"});
  options.time_unit = TimeUnit::ms;
  CHECK(silent_edges(dated, options) == "1>2@1700000000000 2>3@1700000001000");
}

TEST_CASE("the keys of folders are columns") {
  CHECK(silent_edges({{"from=New%20York/0.csv", "to\nSan Jose\nOslo\n"}, {"from=Oslo/0.csv", "to\nMoss\n"}}) ==
        "New York>Oslo New York>San Jose Oslo>Moss");
  const Files days = {{"day=2026-01-01/0", "1 2\n"}, {"day=2026-01-02/0", "2 3\n"}};
  CHECK(silent_edges(days) == "1>2 2>3");
  CHECK(silent_edges(days, with(&ImportOptions::where, std::vector<std::string>{"day > 2026-01-01"})) == "2>3");
  CHECK(silent_edges(days, with(&ImportOptions::time_column, "day")) == "1>2@1767225600 2>3@1767312000");
  CHECK(silent_edges({{"source=web/cost=5/0", "from,to\n1,2\n"}}) == "1>2");
}

TEST_CASE("a table with a log is read by it, or refused by name") {
  const auto commit = [](int version, const std::string& actions) {
    return std::pair(fmt::format("_delta_log/{:020}.json", version), actions);
  };
  Files table = {{"a b", "1 2\n"},
                 {"old", "2 3\n"},
                 {"never", "3 4\n"},
                 commit(0, "{\"add\":{\"path\":\"old\"}}\n"),
                 commit(1, "{\"add\":{\"path\":\"a%20b\"}}\n{\"remove\":{\"path\":\"old\"}}")};
  CHECK(silent_edges(table) == "1>2");
  table.push_back(commit(2, R"({"add":{"path":"a%20b","deletionVector":{"cardinality":1}}})"));
  check_mentions(refusal_of_folder(table), {"Delta", "deletion vectors"});
  check_mentions(refusal_of_folder({{"a", "1 2\n"}, commit(7, "{}")}), {"Delta", "checkpoint"});
  check_mentions(refusal_of_folder({{"data/a", "1 2\n"}, {"metadata/v1.metadata.json", "{}"}}), {"Iceberg"});
  check_mentions(refusal_of_folder({{"w.graph", "x"}, {"w-t.graph", "x"}, {"w-t.properties", "x"}}), {"transpose"});
  CHECK(silent_edges({{"0000_part_00", "1 2\n"}, {"manifest", "{}"}, {"day_$folder$", "x"}}) == "1>2");
}

TEST_CASE("a cell that lists several targets is split, or warned of") {
  for (const auto& [cell, split] : {std::pair("\"b, c\"", ","), {"b;c", ";"}, {"\"['b', 'c']\"", ","}, {"b|c", "|"}}) {
    const std::string text = fmt::format("from,to\na,{}\nb,c\n", cell);
    check_mentions(read_text(text).warnings, {"line 2", fmt::format("--split '{}'", split)});
    CHECK(edges_of(text, with(&ImportOptions::split, split)) == "a>b a>c b>c");
  }
  CHECK(read_text("from,to\n1,2;3\n4,\n", with(&ImportOptions::split, ";")).node_text() == "4");
  CHECK(edges_of("from,to\n\"Lee, Ann\",\"Lee, Bo\"\nLee,\"Ray, Cy\"\n") == "Lee, Ann>Lee, Bo Lee>Ray, Cy");
}

TEST_CASE("what a table says and is not obeyed is warned of") {
  const auto where = [](const std::string& condition) {
    return read_text("from,to,kind\na,b,x\n", with(&ImportOptions::where, std::vector{condition})).warnings;
  };
  check_mentions(where("kind != y and from = a"), {"its own --where"});
  check_mentions(where("from != to"), {"two columns"});
  CHECK(where("from != 'to'").empty());
  check_mentions(read_text("0 0 1 2 3\n1 2 2 3 4\n").warnings, {"numpy.save"});
  check_mentions(read_text("from,to,oneway\n1,2,no\n").warnings, {"'oneway'", "--undirected"});
  CHECK(edges_of("from,to,oneway\n1,2,no\n", with(&ImportOptions::directed, false)) == "1>2");
  check_mentions(refusal_of("from,to,cost\na,b,2\nTotal,,2\n"), {"--where '1!=Total'"});
  check_mentions(read_text("from,to,cost,seats,minutes\na,b,1,2,3\n").reading.weight_doubt, {"'seats'", "'minutes'"});
}

TEST_CASE("other languages are refused by name, whatever the options") {
  check_mentions(refusal_of("/* a\n b */\n// c\ndigraph {\n a -> b\n}\n"), {"DOT"});
  check_mentions(refusal_of("PREFIX ex: <http://e/>\nex:a ex:p ex:b .\n"), {"Turtle"});
  check_mentions(refusal_of("[{\"from\": 1,\n\"to\": 2}]", with(&ImportOptions::source_column, "1")), {"JSON"});
  check_mentions(refusal_of("S\t1\tACGT\nL\t1\t+\t2\t+\t0M\n", with(&ImportOptions::format, InputFormat::adjacency)),
                 {"GFA"});
}

TEST_CASE("a literal may be of any length, and a blank node belongs to its file") {
  const std::string text = "<e:a> <e:p> \"<h1>" + std::string(3 * kMiB, 'x') + "</h1>\" .\n<e:a> <e:p> <e:b> .\n";
  CHECK(edges_of(text + text) == "e:a>e:b e:a>e:b");
  CHECK(edges_of(piped_through("gzip", text + text)) == "e:a>e:b e:a>e:b");
  check_mentions(refusal_of(text + text + "<e:a> oops\n"), {"line 5"});
  const Read read = read_folder({{"1.nt", "<e:a> <e:p> _:x .\n"}, {"2.nt", "<e:b> <e:p> _:x .\n"}});
  CHECK((read.edges.at(0) == "e:a>_:x" && read.edges.at(1).starts_with("e:b>_:x.")));
}

TEST_CASE("the tables that options name have their columns picked alike") {
  const Files table = {{"1.csv", "origin,id,score\ncrm,r1,3\n"},
                       {"2.jsonl", R"({"score":8,"id":"r2","origin":"web"})"}};
  CHECK(rows_of(table, "", ListValue::none) == "r1 r2 ");
  CHECK(rows_of(table, ":origin", ListValue::none) == "crm web ");
  CHECK(rows_of(table, ":2,score", ListValue::number) == "r1,score=3 r2,score=8 ");
  CHECK(rows_of(table, "", ListValue::all) == "r1,origin=crm,score=3 r2,origin=web,score=8 ");
  CHECK_THROWS_AS(rows_of(table, ":rank", ListValue::none), UsageError);
  CHECK(rows_of({{"1", "to,from\nb,a\n"}}, "", ListValue::target) == "a,to=b ");
  CHECK(rows_of({{"1", "node\tlabel\tcommunity\na\\tb\tx\tc\n"}}, "", ListValue::id) == "a\tb,community=c ");
  CHECK(rows_of({{"1", "~id,~label,name:String\n1,town,Ash\n"}}, "", ListValue::label) == "1,name:String=Ash ");
  CHECK(rows_of({{"1", "code,airport\nOSL,Oslo\nBGO,Bergen\n"}}, "", ListValue::label) ==
        "OSL,airport=Oslo BGO,airport=Bergen ");
  CHECK(rows_of({{"1", "iata,town\nOSL,Oslo\nBGO,Bergen\n"}}, "", ListValue::label).starts_with("(warned)"));
}

}  // namespace graphmill::test
