#include "core/text/lines.h"

#include <array>
#include <cmath>
#include <map>

#include "core/base/buffer.h"

namespace roguetail {
namespace {

constexpr std::size_t kLongestLine = 1000000;
constexpr std::size_t kMostJoined = 32;        // lines in a quoted cell
constexpr std::size_t kPollBytes = 1U << 20U;  // between looks for an interrupt
// A glance reads the first lines, which hold any preamble, and then short stretches at even leaps.
// It always reads the last bytes, which hold any footer.
constexpr Index kGlanceHead = 1000;
constexpr Index kGlanceStretch = 100;
constexpr std::size_t kLeaps = 8;
constexpr std::size_t kGlanceFoot = 4096;

// Finds one character again and again, and never searches the same bytes twice.
class Finder {
 public:
  Finder(Text text, char wanted) : text_(text), wanted_(wanted) {}

  std::size_t from(std::size_t start) {
    if (past_ <= start) past_ = std::min(text_.find(wanted_, start), text_.size()) + 1;
    return past_ - 1;
  }

 private:
  Text text_;
  char wanted_;
  std::size_t past_ = 0;
};

class Cursor {
 public:
  explicit Cursor(Text text)
      : text_(text),
        at_(starts_with(text, "\xEF\xBB\xBF") ? 3 : 0),
        feeds_(text, '\n'),
        returns_(text, '\r') {}

  bool done() const { return at_ >= text_.size(); }
  std::size_t at() const { return std::min(at_, text_.size()); }

  void leap() {
    const std::size_t last = text_.size() - std::min(text_.size(), kGlanceFoot);
    at_ = std::max(at_, std::min(at_ + text_.size() / kLeaps, last));
  }

  [[gnu::always_inline]] Text take() {
    const std::size_t feed = feeds_.from(at_);
    const std::size_t end = std::min(feed, returns_.from(at_));
    const Text line(text_.data() + at_, end - at_);
    // Text that went through Windows twice ends its lines with CR CR LF.
    const bool fed = feed <= end + 1 || (feed == end + 2 && text_[end + 1] == '\r');
    at_ = (fed ? feed : end) + 1;
    return line;
  }

 private:
  Text text_;
  std::size_t at_;
  Finder feeds_;
  Finder returns_;
};

[[gnu::always_inline]] inline void describe(Text line, char separator, Form& form) {
  form.pattern.clear();
  form.style = 0;
  LineCells cells(line, separator);
  for (int allowed = ~0; !cells.done();) {
    const Content content = cells.take_content<false>('.');
    form.pattern += static_cast<char>(content.kind);
    form.style |= content.style & allowed;
    if (content.kind != kBlank) allowed = ~kSummary;
  }
  if (cells.quote_is_open()) form.style |= kOpenQuote;
  if (form.pattern[0] == kWords && is_comment(line, separator)) form = {"#"};
}

Form form_of(Text line, char separator) {
  Form form;
  describe(line, separator, form);
  return form;
}

Text through(Text first, Text last) { return between(first.data(), last.data() + last.size()); }

// How many lines join `line`, whose quote is open. Two stray quotes must not swallow the rows
// between them, so the whole must be as wide as a neighbour, and its parts must not be rows.
std::size_t lines_joined(Text line, const std::string& pattern, Cursor ahead, char separator,
                         std::size_t width_above) {
  std::vector<std::string> parts{pattern};
  while (parts.size() < kMostJoined && !ahead.done()) {
    const Text next = ahead.take();
    const Text joined = through(line, next);
    if (joined.size() > kLongestLine) break;
    parts.push_back(form_of(next, separator).pattern);
    if (parts.back() == parts[0] && parts[0].size() > 1) break;
    if (next.find('"') == Text::npos) continue;
    const Form whole = form_of(joined, separator);
    if ((whole.style & kOpenQuote) != 0) continue;
    const std::size_t width = whole.pattern.size();
    const auto is_row = [width](const std::string& part) {
      return part.size() >= width && part.find_first_of("NDX") != std::string::npos;
    };
    const bool fits = width == width_above ||
                      (!ahead.done() && width == form_of(ahead.take(), separator).pattern.size());
    const bool rows = std::any_of(parts.begin() + 1, parts.end() - 1, is_row) ||
                      (parts[0].size() >= width && is_row(parts.back()));
    return fits && !rows ? parts.size() - 1 : 0;
  }
  return 0;
}

// Gives each form a number, and each line its form.
class Ledger {
 public:
  [[gnu::always_inline]] void add(const Form& form, std::size_t start) {
    auto hash = static_cast<std::size_t>(form.style);
    for (const char c : form.pattern) hash = 31 * hash + static_cast<unsigned char>(c);
    int& number = recent_[hash % recent_.size()];
    if (number == 0 || !same(scan_.forms[number - 1], form)) number = number_of(form);
    ++scan_.forms[number - 1].count;
    scan_.form.push_back(number);
    scan_.start.push_back(static_cast<int>(start));
  }

  Index lines() const { return length(scan_.form); }

  // Growing a long array would copy it, into fresh memory each time.
  void expect(std::size_t lines) {
    for (std::vector<int>* array : {&scan_.form, &scan_.start}) {
      reserve_large(*array, static_cast<Index>(lines));
    }
  }

  Scan finish(std::size_t end) {
    scan_.start.push_back(static_cast<int>(end));
    return std::move(scan_);
  }

 private:
  int number_of(const Form& form) {
    const auto [entry, added] =
        known_.try_emplace({form.pattern, form.style}, static_cast<int>(known_.size()) + 1);
    if (added) scan_.forms.push_back(form);
    return entry->second;
  }

  // A call of memcmp() would cost more than these few letters do.
  static bool same(const Form& a, const Form& b) {
    if (a.style != b.style || a.pattern.size() != b.pattern.size()) return false;
    return std::mismatch(a.pattern.begin(), a.pattern.end(), b.pattern.begin()).first ==
           a.pattern.end();
  }

  Scan scan_;
  std::map<std::pair<std::string, int>, int> known_;
  std::array<int, 256> recent_{};
};

// SCPI instruments send 9.9E37 for over range, and 9.91E37 for no number.
double decoded(double value, double missing) {
  if (std::abs(value) < 9e37) return value;
  const auto is_code = [value](double code) { return std::abs(std::abs(value) / code - 1) < 1e-6; };
  return std::isnan(value) || is_code(9.91e37) ? missing : is_code(9.9e37) ? value * kInf : value;
}

}  // namespace

Scan scan_lines(Text text, char separator, Index skip, bool glance, Poll poll) {
  const Form left_out{"#"};
  Ledger ledger;
  Cursor cursor(text);
  Finder zeros(text, '\0');
  Form form;
  while (ledger.lines() < skip && !cursor.done()) {
    ledger.add(left_out, cursor.at());
    cursor.take();
  }
  for (std::size_t polled = 0, width_above = 0; !cursor.done();) {
    const std::size_t start = cursor.at();
    if (start - polled > kPollBytes) {
      poll();
      if (polled == 0 && !glance) ledger.expect(text.size() / start * ledger.lines() * 5 / 4);
      polled = start;
    }
    if (glance && ledger.lines() >= skip + kGlanceHead &&
        (ledger.lines() - skip) % kGlanceStretch == 0) {
      cursor.leap();
      cursor.take();
      ledger.add(left_out, start);
      continue;
    }
    Text line = cursor.take();
    if (line.size() > kLongestLine && glance) {
      ledger.add(left_out, start);  // the full scan will know its number
      continue;
    }
    if (line.size() > kLongestLine) {
      throw Error("limit", "Line " + std::to_string(ledger.lines() + 1) +
                               " is longer than the limit of 1,000,000 bytes. Save one reading, or "
                               "one row of channels, on each line.");
    }
    describe(line, separator, form);
    std::size_t joined = 0;
    if ((form.style & kOpenQuote) != 0 && !glance) {
      joined = lines_joined(line, form.pattern, cursor, separator, width_above);
      for (std::size_t i = 0; i < joined; ++i) line = through(line, cursor.take());
      if (joined > 0) form = form_of(line, separator);
    }
    if (zeros.from(start) < start + line.size()) form.style |= kZeros;
    if (form.pattern.size() > 1) width_above = form.pattern.size();
    ledger.add(form, start);
    for (; joined > 0; --joined) ledger.add(left_out, cursor.at());
  }
  return ledger.finish(text.size());
}

Text Rows::operator[](Index row) const {
  const int* ends = start + numbers[row] - 1;
  Text line(text.data() + ends[0], static_cast<std::size_t>(ends[1] - ends[0]));
  while (!line.empty() && (line.back() == '\n' || line.back() == '\r')) line.remove_suffix(1);
  return line;
}

void read_columns(const Rows& rows, const std::vector<ColumnTarget>& columns, char decimal_mark,
                  double missing, Poll poll) {
  std::size_t work = 0;
  for (Index row = 0; row < rows.size; ++row) {
    const Text line = rows[row];
    if ((work += line.size() + columns.size()) > kPollBytes) {
      poll();
      work = 0;
    }
    LineCells cells(line, rows.separator);
    for (const ColumnTarget& column : columns) {
      if (column.numbers != nullptr) {
        column.numbers[row] = decoded(cells.take_content<true>(decimal_mark).value, missing);
      } else {
        const Text cell = cells.take();
        if (column.words) column.words(row, cell);
      }
    }
  }
}

}  // namespace roguetail
