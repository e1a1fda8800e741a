// Fuzzes the reader's scanner. Beside what the sanitizers check, the quick way through a cell must
// agree with the slow one, and a plain number with strtod().
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <random>

#include "core/text/lines.h"

namespace {

using namespace roguetail;

std::mt19937_64 engine(1);

void no_poll() {}

void require(bool holds, const char* what, Text text) {
  if (holds) return;
  std::cerr << what << ", in:\n" << text.substr(0, 2000) << '\n';
  std::abort();
}

std::string piece() {
  static const std::vector<std::string> kPieces{"0",
                                                "1",
                                                "12",
                                                "345",
                                                "6789",
                                                ".",
                                                ".",
                                                ",",
                                                ",",
                                                ";",
                                                "|",
                                                "\t",
                                                " ",
                                                " ",
                                                "\n",
                                                "\n",
                                                "\r",
                                                "\r\n",
                                                "\"",
                                                "\"",
                                                "#",
                                                "$",
                                                "\xE2\x82\xAC",
                                                "\\",
                                                "e",
                                                "D",
                                                "-",
                                                "+",
                                                "--",
                                                "*",
                                                "'",
                                                ":",
                                                "/",
                                                "Over",
                                                "NaN",
                                                "Total",
                                                "\xC2\xA0",
                                                "\xA0",
                                                "\xE2\x88\x92",
                                                "\xE2\x80\xAF",
                                                "\xE2",
                                                "\xEF\xBB\xBF",
                                                "\x1A",
                                                "9.9E37",
                                                "1e400",
                                                "12345678901234567890",
                                                "2026-01-31",
                                                std::string(1, '\0')};
  if (engine() % 50 == 0) return std::string(1, static_cast<char>(engine()));
  return kPieces[engine() % kPieces.size()];
}

// Random pieces, or a table with some put in.
std::string random_text(char separator, std::size_t rows) {
  std::string text;
  for (std::size_t row = 0; row < rows; ++row) {
    text += std::to_string(row) + separator + (engine() % 4 == 0 ? "\"a\nb\"" : "2.5") + '\n';
  }
  for (std::size_t left = engine() % (rows == 0 ? 30 : 6); left > 0; --left) {
    text.insert(engine() % (text.size() + 1), piece());
  }
  return text;
}

void check_cells(Text line, char separator, const std::string& scanned) {
  const Dialect dialect{separator, ',', {"/"}};
  LineCells quick(line, separator);
  LineCells slow(line, separator);
  LineCells shown(line, separator);
  std::string pattern;
  while (!slow.done()) {
    const Content a = quick.take_content<true>(dialect);
    const Content b = content_of(slow.take(), dialect);
    const bool equal = a.value == b.value || (std::isnan(a.value) && std::isnan(b.value));
    require(a.kind == b.kind && a.style == b.style && equal && quick.done() == slow.done(),
            "The two ways through a cell differ", line);
    require(shown.take_text().size() <= line.size(), "A cell is longer than its line", line);
    pattern += static_cast<char>(b.kind);
  }
  require(scanned == "#" || scanned == pattern, "A line's text is not the one scanned", line);
}

void check_text(const std::string& source, char separator) {
  // A vector has no terminator or spare room to hide a read past its end.
  const std::vector<char> bytes(source.begin(), source.end());
  const Text text(bytes.data(), bytes.size());
  const auto skip = static_cast<Index>(engine() % 8 == 0 ? engine() % 5 : 0);
  require(glance(text, skip).size() <= text.size() + 1, "A glance is longer than its text", text);
  const Scan scan = scan_lines(text, {separator, '.', {"/"}}, skip, no_poll);
  require(std::is_sorted(scan.start.begin(), scan.start.end()), "Lines overlap", text);
  for (Index row = 0; row < length(scan.form); ++row) {
    check_cells(line_at(text, &scan.start[row]), separator, scan.patterns.at(scan.form[row] - 1));
  }
}

void check_number() {
  std::string text;
  for (std::size_t left = 1 + engine() % 24; left > 0; --left)
    text += std::to_string(engine() % 10);
  text.insert(engine() % (text.size() + 1), ".");
  if (engine() % 2 == 0) {
    const int reach = engine() % 4 == 0 ? 350 : 25;
    text += "e" + std::to_string(static_cast<int>(engine() % 1000) % (2 * reach) - reach);
  }
  require(content_of(text, {','}).value == std::strtod(text.c_str(), nullptr), "Wrong value", text);
}

}  // namespace

int main() {
  constexpr int kTexts = 1000000;
  for (int i = 0; i < kTexts; ++i) {
    const char separator = ",;\t |"[i % 5];
    // The longest pass the first poll for an interrupt, where the arrays grow.
    const std::size_t rows = i % 99991 == 0 ? 150000 : i % 4999 == 0 ? 12000 : i % 7 == 0 ? 8 : 0;
    check_text(random_text(separator, rows), separator);
    check_number();
  }
  std::cout << kTexts << " texts and as many numbers were read\n";
}
