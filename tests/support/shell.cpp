#include "support/shell.hpp"

#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>

namespace fs = std::filesystem;

namespace {

std::string contents_of(const fs::path &path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path).rdbuf();
  return bytes.str();
}

}  // namespace

folder::folder() {
  std::string pattern = fs::temp_directory_path() / "legible-test-XXXXXX";
  if (!mkdtemp(pattern.data())) throw std::runtime_error("cannot make a scratch folder");
  root_ = fs::path(pattern) / "work";
  fs::create_directory(root_);
}

folder::~folder() {
  std::error_code ignored;
  fs::remove_all(root_.parent_path(), ignored);
}

std::string folder::write(const std::string &name, const std::string &bytes) const {
  std::ofstream(path(name)) << bytes;
  return path(name);
}

std::string folder::write(const std::string &name, const drawing &d) const {
  std::ostringstream json;
  json.precision(17);
  json << "{\"nodes\": [";
  for (size_t i = 0; i < d.at.size(); i++)
    json << (i ? "," : "") << "[" << d.at[i].x << "," << d.at[i].y << "]";
  json << "], \"links\": [";
  for (size_t i = 0; i < d.ends.size(); i += 2)
    json << (i ? "," : "") << "[" << d.ends[i] << "," << d.ends[i + 1] << "]";
  return write(name, json.str() + "]}");
}

std::string folder::read(const std::string &name) const {
  return contents_of(path(name));
}

std::vector<std::string> folder::names() const {
  std::vector<std::string> found;
  for (const fs::directory_entry &entry : fs::directory_iterator(root_))
    found.push_back(entry.path().filename());
  std::sort(found.begin(), found.end());
  return found;
}

outcome folder::run(const std::string &command) const {
  write("../script", command);
  const std::string line = "cd '" + root_.string() +
                           "' && TMPDIR=$PWD/.. PATH='" BUILD_FOLDER ":" BUILD_FOLDER
                           "/tests':$PATH timeout 200 sh ../script >../out 2>../err </dev/null";
  const int status = std::system(line.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read("../out"), read("../err")};
}

std::string metrics_in(const std::string &json) {
  std::string found;
  for (size_t at = 0; (at = json.find("\"metrics\"", at)) != std::string::npos; at++)
    found += json.substr(at, json.find('}', at) - at) + "\n";
  return found;
}

std::string fixture(const std::string &name) {
  return contents_of(fs::path(SOURCE_FOLDER) / "tests/fixtures" / name);
}
