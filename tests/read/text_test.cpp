#include <clocale>

#include "read/reading.hpp"

namespace {

class Text : public Reading {
 protected:
  std::string through(const std::string &command, const std::string &text) const {
    files.write("in", text);
    const outcome ran = files.run("(" + command + ") <in");
    EXPECT_EQ(ran.status, 0) << ran.err;
    return ran.out;
  }
};

TEST_F(Text, EveryFormatInEveryDress) {
  for (const std::string &name : kite_files())
    for (const char *command :
         {"gzip", "head -c 99 in | gzip; tail -c +100 in | gzip", "printf '\\357\\273\\277'; cat",
          "sed 's/$/\\r/'", "tr '\\n' '\\r'", "iconv -f UTF-8 -t UTF-16", "iconv -f UTF-8 -t UTF-16BE | gzip",
          "iconv -f UTF-8 -t UTF-32", "iconv -f UTF-8 -t CP1252", "printf '\\n\\n'; cat"})
      EXPECT_EQ(read(through(command, fixture(name))), KITE) << name << " through " << command;
}

TEST_F(Text, ACodePageIsDeclaredGivenOrOwnedUpTo) {
  const std::string xml = "<gexf><graph><node id='\xE6'><position x='1' y='2'/></node></graph></gexf>";
  EXPECT_EQ(read("<?xml version='1.0' encoding='windows-1251'?>" + xml), "ж 1 2,");
  EXPECT_EQ(read(xml), "æ 1 2,");
  EXPECT_THAT(notes(), HasSubstr("--encoding"));
  set("encoding", "cp1251");
  EXPECT_EQ(read(xml), "ж 1 2,");
  set("encoding", "klingon");
  EXPECT_THAT(read(xml), HasSubstr("not known"));
}

TEST_F(Text, DamageIsNamed) {
  const std::string zipped = through("gzip", fixture("kite.gv"));
  EXPECT_THAT(read(zipped.substr(0, zipped.size() - 4)), HasSubstr("cut short"));
  EXPECT_THAT(read(zipped.substr(0, zipped.size() - 8) + "12345678"), HasSubstr("damaged"));
  EXPECT_THAT(read(through("yes '' | head -c 80000000 | gzip", "")), HasSubstr("limit"));
  EXPECT_THAT(read(std::string("graph {\0}", 9)), HasSubstr("binary"));
  EXPECT_THAT(read("PK\3\4rest"), HasSubstr("workbook"));
  EXPECT_THAT(read(" \n"), HasSubstr("empty"));
  EXPECT_THAT(described(legible_layout_read(layout(), files.path("absent").c_str())),
              HasSubstr("No such file"));
  EXPECT_THAT(described(legible_layout_read(layout(), files.path("").c_str())), HasSubstr("directory"));
}

TEST_F(Text, TheHostsLocaleChangesNothing) {
  const outcome made = files.run("localedef -i tr_TR -f ISO-8859-9 ./comma");
  if (made.status != 0) GTEST_SKIP() << "no locale could be built: " << made.err;
  setenv("LOCPATH", files.path("").c_str(), 1);
  ASSERT_NE(std::setlocale(LC_ALL, "comma"), nullptr);
  ASSERT_STREQ(std::localeconv()->decimal_point, ",");
  for (const std::string &name : kite_files()) EXPECT_EQ(read(fixture(name)), KITE) << name;
  EXPECT_EQ(read("1 2", "ID,X,Y\n1,1.5e30,2\n2,3,4"), "1 1.5e+30 2, 2 3 4, 1-2");
  std::setlocale(LC_ALL, "C");
}

}  // namespace
