// Answers conformance cases with the real std::format and printf. Each line of input is
// "front <tab> format <tab> value [<tab> nested integer]...", and each line of output is "=text" or "!".
#include <bit>
#include <cstdint>
#include <cstdio>
#include <format>
#include <iostream>
#include <sstream>
#include <string>
#include <vector>

template <typename T>
std::string answer(const std::vector<std::string>& parts, T value) {
  int first = parts.size() > 3 ? std::stoi(parts[3]) : 0;
  int second = parts.size() > 4 ? std::stoi(parts[4]) : 0;
  if (parts[0] == "format") {
    try {
      return "=" + std::vformat(parts[1], std::make_format_args(value, first, second));
    } catch (const std::format_error&) {
      return "!";
    }
  }
  char text[4096];
  const char* format = parts[1].c_str();
  if (parts.size() > 4) std::snprintf(text, sizeof text, format, first, second, value);
  else if (parts.size() > 3) std::snprintf(text, sizeof text, format, first, value);
  else std::snprintf(text, sizeof text, format, value);
  return std::string("=") + text;
}

int main() {
  for (std::string line; std::getline(std::cin, line);) {
    std::vector<std::string> parts;
    std::istringstream fields(line);
    for (std::string part; std::getline(fields, part, '\t');) parts.push_back(part);
    std::string value = parts[2].substr(1);
    switch (parts[2][0]) {
      case 'i': std::cout << answer(parts, std::stoi(value)); break;
      case 'l': std::cout << answer(parts, std::stoll(value)); break;
      case 'b': std::cout << answer(parts, value == "1"); break;
      case 'd': std::cout << answer(parts, std::bit_cast<double>(std::stoull(value, nullptr, 16))); break;
      default: std::cout << answer(parts, value.c_str());
    }
    std::cout << '\n';
  }
}
