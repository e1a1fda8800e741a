// Reads every file in the working folder, each one column of numbers, and fits them all on two
// threads. tools/drivers/fit-files.R compares the table that it prints with the package's own fits.
#include <filesystem>
#include <iomanip>
#include <iostream>

#include "core/fit/many.h"
#include "core/text/file.h"
#include "core/text/lines.h"
#include "settings.h"
#include "threads.h"

namespace {

using namespace roguetail;

void no_poll() {}

Column read_numbers(const std::filesystem::directory_entry& file) {
  std::string text(file.file_size(), '\0');
  if (!read_file(file.path().u8string(), text.data(), length(text), no_poll)) {
    throw std::runtime_error("Cannot read " + file.path().u8string());
  }
  const Dialect dialect{','};
  const Scan scan = scan_lines(text, dialect, 0, no_poll);
  Column numbers;
  for (Index row = 0; row < length(scan.form); ++row) {
    const Content cell =
        LineCells(line_at(text, &scan.start[row]), ',').take_content<true>(dialect);
    if (cell.kind == kReading) numbers.push_back(cell.value);
  }
  return numbers;
}

}  // namespace

int main() {
  std::vector<std::string> names;
  std::vector<Column> columns;
  for (const auto& file : std::filesystem::directory_iterator(".")) {
    names.push_back(file.path().filename().u8string());
    columns.push_back(read_numbers(file));
  }
  std::vector<Observations> samples;
  for (const Column& column : columns) samples.push_back({column.data(), length(column)});

  ThreadRunner runner(2, [](double /*done*/) {});
  std::cout << std::setprecision(17) << "file,estimator,k,trim,gamma,se\n";
  for (const char* estimator : {"auto", "gpd", "cutoff", "gev"}) {
    const Batch batch = fit_many(samples, automatic_settings(estimator), {runner, 0}, no_poll);
    for (const Stack& stack : batch.stacks) {
      for (std::size_t row = 0; row < stack.places.size(); ++row) {
        std::cout << names[static_cast<std::size_t>(stack.places[row]) - 1] << ',' << estimator;
        for (const char* field : {"k", "trim", "gamma", "se"}) {
          std::cout << ',' << stack.columns.fit.column(field)[row];
        }
        std::cout << '\n';
      }
    }
  }
}
