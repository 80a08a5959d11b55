// The fastest XML parser in common use, as a peer: prints the seconds that it takes to build a file's tree.
#include <chrono>
#include <iostream>
#include <pugixml.hpp>

int main(int count, char **arguments) {
  if (count != 2) return 2;
  const auto start = std::chrono::steady_clock::now();
  pugi::xml_document document;
  if (!document.load_file(arguments[1])) return 1;
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  std::cout << "{\"seconds\": " << taken.count() << "}\n";
}
