// A scratch folder, and commands run in it.
#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <string>

#include "support/drawing.hpp"

using testing::HasSubstr;
using testing::Not;

struct outcome {
  int status;  // 128 + the number of a signal
  std::string out, err;
};

class folder {
 public:
  folder();
  ~folder();
  folder(const folder &) = delete;
  folder &operator=(const folder &) = delete;

  std::string path(const std::string &name) const { return root_ / name; }
  std::string write(const std::string &name, const std::string &bytes) const;
  std::string write(const std::string &name, const drawing &d) const;  // as JSON
  std::string read(const std::string &name) const;
  std::vector<std::string> names() const;

  // Through sh, with the commands that were built on the PATH, and under a time limit.
  outcome run(const std::string &command) const;

 private:
  std::filesystem::path root_;
};

// The "metrics" object of each line of --format json.
std::string metrics_in(const std::string &json);

std::string fixture(const std::string &name);
