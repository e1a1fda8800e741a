// Methods by name. Each method's file registers itself, so no list has to be kept in step.
#pragma once

#include <memory>

#include "core/base/record.h"

namespace roguetail {

template <typename Method>
class Registration {
 public:
  using Factory = std::unique_ptr<Method> (*)(const Record& settings);

  Registration(const char* name, Factory factory) noexcept
      : name_(name), factory_(factory), next_(head()) {
    head() = this;
  }

  template <typename Concrete>
  static std::unique_ptr<Method> factory(const Record& settings) {
    return std::unique_ptr<Method>(new Concrete(settings));
  }

  static const Registration* find(const std::string& name) {
    const Registration* entry = head();
    while (entry != nullptr && name != entry->name_) entry = entry->next_;
    return entry;
  }

  static std::unique_ptr<Method> make(const std::string& name, const Record& settings = {}) {
    if (const Registration* entry = find(name)) return entry->factory_(settings);
    throw Error("method", "There is no method called \"" + name + "\". Use a constructor.");
  }

  static std::vector<const char*> names() {
    std::vector<const char*> all;
    for (const Registration* entry = head(); entry != nullptr; entry = entry->next_) {
      all.push_back(entry->name_);
    }
    return all;
  }

 private:
  static const Registration*& head() noexcept {
    static const Registration* first = nullptr;
    return first;
  }

  const char* name_;
  Factory factory_;
  const Registration* next_;
};

}  // namespace roguetail
