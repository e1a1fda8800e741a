#include "core/fit/many.h"

#include <array>
#include <atomic>
#include <typeinfo>

#include "core/base/serialise.h"

namespace roguetail {
namespace {

// A Poll is a bare function, so it finds its runner here.
thread_local Runner* polled = nullptr;

void poll_runner() { polled->check(); }

// Runs a sample's own tasks on the thread that has that sample.
class OwnThread final : public Runner {
 public:
  void check() override { poll_runner(); }
};

// An estimator's law holds the parameters of its last fit, so threads must not share one.
Settings rebuilt(const Settings& settings) {
  Settings own{Plan(settings.plan.methods), {}, settings.options};
  if (settings.if_signed) own.if_signed.emplace(settings.if_signed->methods);
  return own;
}

void keep_only(Record* part, Record::Names names) {
  if (part != nullptr) part->keep(names);
}

Record for_answers(Record fit) {
  const bool on_cells = fit.part("usage").flag("on_cells");
  fit.drop({"body", "largest", "saturation", "shapes", on_cells ? "" : "cells"});
  if (Record* cells = fit.edit("cells")) cells->drop({"hill", "se"});
  keep_only(fit.edit("sketch"), {"rank", "x"});
  keep_only(fit.edit("statistics"),
            {"exact", "extremal_se", "hill", "inflation", "order", "seasonal", "top", "unrounded"});
  if (Record* selection = fit.edit("selection")) {
    keep_only(selection->edit("curve"), {"k", "inflation"});
  }
  fit.edit("methods")->drop({"selector"});
  return fit;
}

bool is_table(std::string_view name) {
  constexpr std::array<std::string_view, 9> kTables{
      "sketch", "cells", "body", "largest", "curve", "tail", "estimate", "given", "methods"};
  return std::find(kTables.begin(), kTables.end(), name) != kTables.end();
}

// A fit's numbers in a row, and all the rest of it as a text.
struct Flat {
  std::string form;
  Column numbers;

  void add(const Record& record) {
    record.each(
        [this](const std::string& name, const Column& values, Record::Type type) {
          if (is_table(name)) return;
          (form += name) += {'\n', static_cast<char>(type), static_cast<char>(values.size())};
          if (type == Record::Type::kFlags) form += std::to_string(values.at(0) == 1);
          if (type != Record::Type::kFlags)
            numbers.insert(numbers.end(), values.begin(), values.end());
        },
        [this](const std::string& name, const Record::Texts& texts) {
          form += name;
          for (const std::string& text : texts) (form += '\n') += text;
        },
        [this](const std::string& name, const Record& part) {
          if (is_table(name)) return;
          (form += name) += '{';
          add(part);
          form += '}';
        });
  }
};

// The record that `like` becomes when next() gives the column for each of its numbers in turn.
template <typename Next>
Record stacked(const Record& like, const Next& next) {
  Record out;
  like.each(
      [&](const std::string& name, const Column& values, Record::Type type) {
        if (is_table(name)) return;
        if (type == Record::Type::kFlags) return out.set(name.c_str(), values, type);
        if (values.size() == 1) return out.set(name.c_str(), next(), type);
        Record columns;
        for (std::size_t i = 0; i < values.size(); ++i) columns.set("", next(), type);
        out.set_part(name.c_str(), std::move(columns));
      },
      [&](const std::string& name, const Record::Texts& texts) {
        out.set_texts(name.c_str(), texts);
      },
      [&](const std::string& name, const Record& part) {
        if (!is_table(name)) out.set_part(name.c_str(), stacked(part, next));
      });
  return out;
}

// The fits of one form, as they come in.
struct Group {
  TailFit like;
  std::vector<Index> places;
};

using Groups = std::map<std::string, Group>;

Stack stack_of(Group& group, const std::vector<Column>& rows) {
  std::sort(group.places.begin(), group.places.end());
  Stack stack;
  for (const Index place : group.places) stack.places.push_back(real(place + 1));
  std::size_t field = 0;
  const auto next = [&] {
    Column column;
    column.reserve(group.places.size());
    for (const Index place : group.places) column.push_back(rows[place][field]);
    ++field;
    return column;
  };
  stack.columns.fit = stacked(group.like.fit, next);
  stack.columns.findings = stacked(group.like.findings, next);
  return stack;
}

}  // namespace

Batch fit_many(const std::vector<Observations>& samples, const Settings& settings,
               const Resources& resources, Poll poll) {
  const std::size_t count = samples.size();
  Batch batch{{}, Record::Texts(count), Record::Texts(count), Record::Texts(count)};
  std::vector<Column> rows(count);
  const auto fit_one = [&](Index place, const Settings& own_settings, Runner& runner, Poll own_poll,
                           Groups& groups) {
    try {
      TailFit found = fit_tail(samples[place], own_settings, {runner, resources.seed}, own_poll);
      Flat flat;
      flat.add(found.fit);
      flat.add(found.findings);
      // R has more to check of each pool.
      if (samples[place].order.size() > 0) flat.form += std::to_string(place);
      Group& group = groups[flat.form];
      if (group.places.empty()) group.like = found;
      batch.packed[place] = serialise(for_answers(std::move(found.fit)));
      rows[place] = std::move(flat.numbers);
      group.places.push_back(place);
    } catch (const std::exception& failure) {
      batch.failure_types[place] = typeid(failure).name();
      batch.failures[place] = failure.what();
    }
  };

  Groups all;
  Runner& runner = resources.runner;
  if (count == 1) {
    fit_one(0, settings, runner, poll, all);
  } else {
    std::atomic<Index> next{0};
    std::vector<Groups> own(runner.workers());
    const auto work = [&](Index task, int /*worker*/) {
      polled = &runner;
      OwnThread thread;
      const Settings own_settings = rebuilt(settings);
      for (Index place = next++; place < length(samples); place = next++) {
        fit_one(place, own_settings, thread, poll_runner, own[task]);
        runner.check();
      }
    };
    runner.run(std::min(length(own), length(samples)), work, [&](Index task, int /*worker*/) {
      for (auto& [form, group] : own[task]) {
        const auto [entry, is_new] = all.try_emplace(form, std::move(group));
        std::vector<Index>& places = entry->second.places;
        if (!is_new) places.insert(places.end(), group.places.begin(), group.places.end());
      }
    });
  }
  for (auto& [form, group] : all) batch.stacks.push_back(stack_of(group, rows));
  return batch;
}

}  // namespace roguetail
