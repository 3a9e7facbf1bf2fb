#include <algorithm>

#include "documents/document.hpp"
#include "support/testing.hpp"
#include "text/shell_word.hpp"

namespace annulus::verify {
namespace {

using namespace reporting;

using Cli = Program;

TEST_F(Cli, PrintsACaseThatSolvesLikeTheBuiltInOne) {
  write("copy.toml", annulus("cases table2").out);
  const std::string rest = " --eps 2^-10 -n 16 -m 9 --at -1.5,0 --at 1,0 --format json";
  const Json copy = annulus("solve copy.toml" + rest).json();
  EXPECT_EQ(copy["at"], annulus("solve table2" + rest).json()["at"]);
  EXPECT_EQ(copy["format_version"], 1);
  EXPECT_EQ(copy["solver"], "multigrid");
  EXPECT_EQ(copy["converged"], true);
  EXPECT_EQ(copy["at"][1], (Json{{"x", 1}, {"y", 0}, {"u", 1}}));
  EXPECT_GT(copy["seconds"]["solve"], 0);
}

TEST_F(Cli, ShowsHelpWithExamplesAndAVersion) {
  for (const std::string command : {"", "cases", "solve", "table", "verify"}) {
    EXPECT_THAT(annulus(command + " --help").out, HasSubstr("Examples:\n  annulus"));
  }
  EXPECT_THAT(annulus("--version").out, testing::StartsWith("annulus 1."));
}

TEST_F(Cli, TabulatesInEveryFormat) {
  const std::string command = "table table1 --eps 1,2^-9..2^-10 -n 8,16 --format ";
  const Json json = annulus(command + "json").json();
  EXPECT_EQ(json["n"], (Json{8, 16}));
  EXPECT_EQ(json["rows"][2]["eps"], 0x1p-10);
  EXPECT_NEAR(json["rows"][0]["order"][1].get<double>(), 2.3788, 1e-4);  // published
  EXPECT_EQ(json["uniform"]["difference"], json["rows"][2]["difference"]);
  EXPECT_THAT(annulus(command + "text").out, HasSubstr("2^0      1.5036  2.3788\n"));
  EXPECT_THAT(annulus(command + "markdown").out, HasSubstr("| 1.5036 | 2.3788 |\n"));
  EXPECT_THAT(annulus(command + "latex").out, HasSubstr("& 1.5036 & 2.3788 \\\\\n"));
  EXPECT_THAT(annulus(command + "csv").out,
              testing::StartsWith("eps,n,difference,order\n1,8,1.1911038"));
}

TEST_F(Cli, GivesNullForAnOrderThatIsNotFinite) {
  write("zero.toml", "[domain]\ninner_radius = 1\nouter_radius = 2\n[equation]\na = 1");
  const Reply reply = annulus("table zero.toml --eps 1 -n 8 --format json");
  EXPECT_TRUE(reply.json()["uniform"]["order"][0].is_null());
  EXPECT_THAT(reply.err, HasSubstr("estimated mesh constants"));
}

TEST_F(Cli, WritesCsvVtkAndPng) {
  for (const std::string kind : {"csv", "vtk", "png"}) {
    ASSERT_EQ(annulus("solve table2 --eps 0.1 -n 8 -m 5 -o u." + kind).status, 0);
  }
  EXPECT_THAT(read("u.csv"), HasSubstr("outer_distance\n0,0,1,0,1,0,1,0,3\n"));
  EXPECT_EQ(std::ranges::count(read("u.csv"), '\n'), 1 + 9 * 5);
  EXPECT_THAT(read("u.vtk"), HasSubstr("DIMENSIONS 9 6 1\nPOINTS 54 double\n\x3F\xF0"));
  EXPECT_EQ(read("u.png").substr(1, 3), "PNG");
}

TEST_F(Cli, LeavesAnExistingFileAloneWhenARunFails) {
  write("u.csv", "precious");
  const std::string command = "annulus solve table1 --eps 2^-10 -o u.csv -n ";
  EXPECT_EQ(shell(command + "8 --stencil central --solver multigrid").status, 3);
  EXPECT_EQ(shell("ulimit -f 8; " + command + "64").status, 3);
  EXPECT_NE(shell("timeout -s KILL 0.2 " + command + "512 --solver umfpack").status, 0);
  EXPECT_EQ(read("u.csv"), "precious");
  EXPECT_EQ(annulus("solve table1 --eps 1 -n 8 -o nowhere/u.csv").status, 3);
  EXPECT_EQ(annulus("cases >/dev/full").status, 3);
}

TEST_F(Cli, RefusesBadUsageInOneLine) {
  for (const std::string eps : {"0", "-1", "nan", "-2^2"}) {
    expect_refusal("solve table1 -n 8 --eps " + eps, "eps must be a positive number");
  }
  expect_refusal("solve table1 -n 8 --eps tiny", "'tiny' is not a number");
  expect_refusal("solve table1 -n 10 --eps 1", "multiple of 4");
  expect_refusal("solve table1 -n 8 --eps 1 --at 5,0", "outside the annulus");
  expect_refusal("solve table1 -n 8 --eps 1 --solver umfpak", "did you mean 'umfpack'?");
  expect_refusal("solve table1 -n 8 --eps 1 -o u.txt", "output extension");
  expect_refusal("solve table1 -n 8 --epss 1", "did you mean '--eps'?");
  expect_refusal("solve table1 -n 1000000 --eps 1", "GiB of memory");
  expect_refusal("table table1 -n 8..1048576", "GiB of memory");
  expect_refusal("table table1 -n 8..100", "power of two");
  expect_refusal("table tabel1", "did you mean 'table1'?");
  expect_refusal("table missing.toml", "missing.toml: cannot read");
  expect_refusal("slove", "did you mean 'solve'?");
  expect_refusal("", "subcommand");
}

TEST(Document, AlignsByCharactersNotBytes) {
  Document document(Format::markdown);
  document.table({"", {"ε = 1"}, {{"1 ±2%"}, {"abc"}}});
  EXPECT_EQ(document.str(), "| ε = 1 |\n| ----- |\n| 1 ±2% |\n| abc   |\n");
}

TEST(Document, KeepsUsersTextAsText) {
  const auto cell = [](Format format, const std::string& text) {
    Document document(format);
    document.table({"", {"h"}, {{text}}});
    return document.str();
  };
  EXPECT_EQ(cell(Format::csv, "=A1,\"x\""), "h\n\"'=A1,\"\"x\"\"\"\n");
  EXPECT_EQ(cell(Format::csv, "-1.5"), "h\n-1.5\n");
  EXPECT_THAT(cell(Format::markdown, "<b>|[x]\n"), HasSubstr("&lt;b&gt;\\|\\[x\\] "));
  EXPECT_THAT(cell(Format::latex, "\\input_%"), HasSubstr("\\textbackslash{}input\\_\\%"));
  EXPECT_EQ(shell_word("it's $x"), "'it'\\''s $x'");
}

}  // namespace
}  // namespace annulus::verify
