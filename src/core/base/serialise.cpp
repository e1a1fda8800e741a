#include "core/base/serialise.h"

#include "core/base/mix.h"

namespace roguetail {
namespace {

// R's codes for its types, and the bits that say what follows one.
enum Code : std::uint32_t {
  kSymbol = 1,
  kPair = 2,
  kString = 9,
  kLogical = 10,
  kInteger = 13,
  kDouble = 14,
  kStrings = 16,
  kList = 19,
  kNull = 254,
  kHasAttributes = 1U << 9U,
  kHasTag = 1U << 10U
};

class Writer {
 public:
  Writer() {
    constexpr std::uint32_t kFormat = 2;
    constexpr std::uint32_t kFirstReader = 0x020300;  // R 2.3.0
    for (const std::uint32_t value : {kFormat, kFirstReader, kFirstReader}) word(value);
  }

  void list(const Record& record) {
    vector(kList | kHasAttributes, record.size());
    record.each([this](const auto& /*name*/, const Column& values,
                       Record::Type type) { numbers(values, type); },
                [this](const auto& /*name*/, const Record::Texts& texts) {
                  vector(kStrings, length(texts));
                  for (const std::string& text : texts) string(text);
                },
                [this](const auto& /*name*/, const Record& part) { list(part); });
    word(kPair | kHasTag);
    word(kSymbol);
    string("names");
    vector(kStrings, record.size());
    const auto name = [this](const std::string& text, const auto&... /*value*/) { string(text); };
    record.each(name, name, name);
    word(kNull);
  }

  std::string bytes() const { return bytes_.substr(0, used_); }

 private:
  // The most significant byte comes first.
  template <typename Word>
  static char* put(Word value, char* out) {
    for (std::size_t i = sizeof value; i-- > 0;) *out++ = static_cast<char>(value >> (8 * i));
    return out;
  }
  char* room(std::size_t size) {
    used_ += size;
    if (used_ > bytes_.size()) bytes_.resize(2 * used_);
    return bytes_.data() + used_ - size;
  }
  void word(std::uint32_t value) { put(value, room(sizeof value)); }
  void vector(std::uint32_t code, Index size) {
    word(code);
    word(static_cast<std::uint32_t>(size));
  }
  void string(std::string_view text) {
    vector(kString, length(text));
    std::copy(text.begin(), text.end(), room(text.size()));
  }
  void numbers(const Column& values, Record::Type type) {
    const bool whole = type != Record::Type::kNumbers;
    vector(!whole ? kDouble : type == Record::Type::kFlags ? kLogical : kInteger, length(values));
    for (const double value : values) {
      if (whole) {
        word(static_cast<std::uint32_t>(as_integer(value)));
      } else {
        put(bits(value), room(sizeof value));
      }
    }
  }

  std::string bytes_ = "X\n";
  std::size_t used_ = bytes_.size();
};

}  // namespace

std::string serialise(const Record& record) {
  Writer writer;
  writer.list(record);
  return writer.bytes();
}

}  // namespace roguetail
