#include "core/text/lines.h"

#include <unordered_map>

namespace roguetail {
namespace {

// Calls visit(line, number) until it returns false.
template <typename Visit>
void for_each_line(Text text, Visit visit) {
  std::size_t feed = 0;  // the next LF, kept so that a file of CRs is not searched again and again
  for (std::size_t start = 0, number = 1; start < text.size(); ++number) {
    if (feed <= start) feed = std::min(text.find('\n', start), text.size());
    Text line = text.substr(start, feed - start);
    line = line.substr(0, line.find('\r'));
    if (line.size() > kLongestLine) {
      throw Error("limit", "Line " + std::to_string(number) +
                               " is longer than the limit of 1,000,000 bytes. Save one reading, or "
                               "one row of channels, on each line.");
    }
    if (!visit(line, static_cast<int>(number))) return;
    start += line.size() + 1;
    // Text that went through Windows twice ends its lines with CR CR LF.
    if (feed < text.size() && feed >= start && feed <= start + 1 && text[feed - 1] == '\r' &&
        (feed == start || text[start] == '\r')) {
      start = feed + 1;
    }
  }
}

// The length of the space, tab, end-of-file mark or no-break space that `text` starts with.
std::size_t padding(Text text) {
  if (text.empty()) return 0;
  if (text[0] == ' ' || text[0] == '\t' || text[0] == '\x1A' || text[0] == '\xA0') return 1;
  return text[0] == '\xC2' && text.substr(1, 1) == "\xA0" ? 2 : 0;
}

Text trimmed(Text text) {
  while (const std::size_t size = padding(text)) text.remove_prefix(size);
  while (!text.empty()) {
    const bool wide = text.size() > 1 && text.back() == '\xA0' && text[text.size() - 2] == '\xC2';
    if (!wide && text.back() != ' ' && text.back() != '\t' && text.back() != '\x1A') break;
    text.remove_suffix(wide ? 2 : 1);
  }
  return text;
}

std::size_t cell_end(Text rest, char separator) {
  std::size_t end = 0;
  while (end < rest.size() && rest[end] == ' ') ++end;
  if (end < rest.size() && rest[end] == '"') {
    std::size_t close = rest.find('"', end + 1);
    while (close != Text::npos && rest.substr(close, 2) == "\"\"")
      close = rest.find('"', close + 2);
    if (close != Text::npos) end = close;
  }
  return separator == ' ' ? rest.find_first_of(" \t", end) : rest.find(separator, end);
}

bool is_comment(Text line, char separator) {
  line = trimmed(line);
  if (line.empty() || line[0] == separator) return false;
  return Text("#%!;").find(line[0]) != Text::npos || line.substr(0, 2) == "//";
}

}  // namespace

void split_cells(Text line, char separator, std::vector<Text>& cells) {
  cells.clear();
  while (true) {
    if (separator == ' ') line = trimmed(line);
    const std::size_t end = cell_end(line, separator);
    Text cell = trimmed(line.substr(0, end));
    if (cell.size() > 1 && cell.front() == '"' && cell.back() == '"') {
      cell = trimmed(cell.substr(1, cell.size() - 2));
    }
    cells.push_back(cell);
    if (end == Text::npos) return;
    line.remove_prefix(end + 1);
  }
}

Scan scan_lines(Text text, char separator, Poll poll) {
  Scan scan;
  std::unordered_map<std::string, int> known;
  std::vector<Text> cells;
  std::string pattern;
  for_each_line(text, [&](Text line, int number) {
    if (number % 4096 == 0) poll();
    int style = 0;
    pattern.clear();
    split_cells(line, separator, cells);
    for (const Text cell : cells) {
      const Content content = classify(cell);
      pattern += static_cast<char>(content.kind);
      style |= content.style;
    }
    if (pattern[0] == kWords && is_comment(line, separator)) pattern = "#";
    if (number > 1 && pattern == scan.patterns[scan.pattern.back() - 1]) {
      scan.pattern.push_back(scan.pattern.back());
    } else {
      const auto [entry, added] = known.try_emplace(pattern, static_cast<int>(known.size()) + 1);
      if (added) scan.patterns.push_back(pattern);
      scan.pattern.push_back(entry->second);
    }
    scan.style.push_back(style);
    return true;
  });
  return scan;
}

std::vector<Text> pick_lines(Text text, const std::vector<int>& numbers) {
  std::vector<Text> lines;
  lines.reserve(numbers.size());
  for_each_line(text, [&](Text line, int number) {
    if (lines.size() == numbers.size()) return false;
    if (number == numbers[lines.size()]) lines.push_back(line);
    return true;
  });
  return lines;
}

std::string plain_table(Text text, const std::vector<int>& numbers, char separator, Text roles,
                        char decimal_mark, Poll poll) {
  std::string out;
  out.reserve(text.size());
  std::vector<Text> cells;
  std::size_t done = 0;
  for_each_line(text, [&](Text line, int number) {
    if (done == numbers.size()) return false;
    if (number != numbers[done]) return true;
    if (++done % 4096 == 0) poll();
    split_cells(line, separator, cells);
    cells.resize(roles.size());
    for (std::size_t column = 0; column < roles.size(); ++column) {
      if (roles[column] == kBlank) continue;
      if (roles[column] == kReading) {
        append_reading(cells[column], decimal_mark, out);
      } else {
        for (const char c : cells[column]) out += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
      }
      out += '\t';
    }
    out.back() = '\n';
    return true;
  });
  return out;
}

}  // namespace roguetail
