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
          "gzip; head -c 500 /dev/zero", "iconv -f UTF-8 -t UTF-32", "iconv -f UTF-8 -t CP1252",
          "printf '\\n\\n'; cat"})
      EXPECT_EQ(read(through(command, fixture(name))), KITE) << name << " through " << command;
}

TEST_F(Text, ACodePageIsDeclaredGivenOrOwnedUpTo) {
  const std::string xml = "<gexf><graph><node id='\xE6'><position x='1' y='2'/></node></graph></gexf>";
  EXPECT_EQ(read("<?xml version='1.0' encoding='windows-1251'?>" + xml), "ж 1 2,");
  EXPECT_EQ(read(xml), "æ 1 2,");
  EXPECT_THAT(notes(), HasSubstr("--encoding"));
  set("encoding", "cp1251");
  EXPECT_EQ(read(xml), "ж 1 2,");
  set("encoding", "cp1258");  // which holds a letter back, in case an accent follows
  EXPECT_EQ(read("b Da", "id,x,y\nb,0,0\nDa,1,1"), "b 0 0, Da 1 1, Da-b");
  set("encoding", "klingon");
  EXPECT_THAT(read(xml), HasSubstr("not known"));
}

TEST_F(Text, TheFirstCharacterBeyondAsciiDecidesTheEncoding) {
  for (const size_t window : {0, 32}) {
    layout()->input.window_size = window;
    EXPECT_EQ(read("graph { \xC3\xA9 [pos=\"1,2\"];" + repeated(" ", 99) + "\xE9 -- \xE9 }"), "é 1 2, é-é");
  }
}

TEST_F(Text, OtherBytesAfterGzipDataAreNamed) {
  EXPECT_THAT(read(through("gzip; printf junk", fixture("kite.gv"))), HasSubstr("other bytes follow"));
}

// The padding moves the end of the window over every byte of the file.
TEST_F(Text, WhereTheWindowEndsChangesNothing) {
  layout()->input.window_size = 96;
  for (const std::string &name : kite_files()) {
    const std::string text = fixture(name);
    const size_t head = text.find('\n') + 1;
    set("input-format", name.find("json") != std::string::npos ? "json"
                        : name == "kite.gv"                    ? "dot"
                        : name == "kite.net"                   ? "pajek"
                                                               : name.c_str() + 5);
    for (const std::string command :
         {"cat", "sed 's/$/\\r\\r/'", "iconv -f UTF-8 -t UTF-16LE", "iconv -f UTF-8 -t CP1252"}) {
      const std::string first = through(command, text.substr(0, head)),
                        rest = through(command, text.substr(head)),
                        blank = command.back() == 'E' ? std::string(" \0", 2) : " ";
      for (size_t padding = 0; padding < 100; padding++)
        ASSERT_EQ(read(first + repeated(blank, padding) + rest), KITE)
            << name << " through " << command << ", " << padding;
    }
  }
}

TEST_F(Text, AnErrorHasItsLineInAnyWindow) {
  for (const size_t size : {0, 50, 333}) {
    layout()->input.window_size = size;
    EXPECT_THAT(read("graph {" + repeated("a -- b\n", 700) + "=}"), HasSubstr("line 701 "));
    EXPECT_THAT(read("source,target\n" + repeated("1,\"a\nb\"\n", 700) + "1\n", ""), HasSubstr("line 1402:"));
    EXPECT_THAT(read("{\"links\": [" + repeated("[1, 2],\n", 700) + "oops]}"), HasSubstr("line 701:"));
    EXPECT_THAT(read("<gexf>" + repeated("<a/>\n", 700) + "<node/>"), HasSubstr("line 701:"));
  }
}

TEST_F(Text, EveryLineEndingCountsOnceWhereverItFallsInAWord) {
  for (const std::string ending : {"\r\n", "\r", "\r\r\n"}) {
    std::string text = "graph {";
    for (size_t line = 0; line < 300; line++)
      text += "a" + std::string(line % 23, ' ') + (line % 3 ? "\r\n" : ending);
    EXPECT_THAT(read(text + "=}"), HasSubstr("line 301 "));
  }
}

TEST_F(Text, MemoryFollowsTheGraphAndNotTheText) {
  for (const auto &[head, line, tail] :
       {std::tuple{"graph { a [pos=\"0,0\"]", "a [label=\"again and again\"]", "}"},
        {R"({"nodes": [], "links": [], "other": [)", "\"again and again and again\",", "0]}"},
        {"<gexf><graph>", "<a b=\"again and again\"/>", "</graph></gexf>"}}) {
    const outcome ran =
        files.run(std::string("(echo '") + head + "'; yes '" + line + "' | head -n 4000000; echo '" + tail +
                  "') | /usr/bin/time -f %M legible -q - >/dev/null");
    ASSERT_EQ(ran.status, 0) << ran.err;
    EXPECT_LT(std::stol(ran.err), 60000) << "KiB, for 100 MB that start with " << head;
  }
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
