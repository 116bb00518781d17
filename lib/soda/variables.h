#pragma once

#include <cstring>

#include "soda/halfwords.h"
#include "soda/local_data.h"

namespace reliquary::soda {

/// How C holds one element of a variable.
struct Storage {
  std::string_view c_type;
  std::size_t unit = 0;   ///< Its bytes.
  std::size_t units = 0;  ///< 0 if it is not an array of them.
};
Storage storage_for(const Type& type);

/// A program's variables, in memory that is its own. An element is counted from 0. What the program
/// has put there need not be valid, and what is given to be put there must be.
class Variables {
 public:
  Variables(const LocalData& local_data, char* bytes) : all_{local_data.variables}, bytes_{bytes} {}

  const Variable& operator[](const Value& reference) const { return all_[reference.variable]; }

  Word word(const Variable& it, std::size_t element = 0) const {
    return it.type.kind == Kind::long_word ? load<std::int64_t>(it, element)
                                           : load<std::int32_t>(it, element);
  }
  /// Of any number.
  double real(const Variable& it, std::size_t element = 0) const;
  std::string_view text(const Variable& it, std::size_t element = 0) const {
    return {at(it, element), ::strnlen(at(it, element), it.stride)};
  }
  /// Nothing if a word has more than 24 bits.
  std::optional<Halfwords> bits(const Variable& it, std::size_t element) const;

  /// The same for a constant or a simple variable.
  Word word(const Value& it) const {
    return it.form == Value::Form::variable ? word((*this)[it]) : it.digits;
  }
  double real(const Value& it) const {
    return it.form == Value::Form::variable ? real((*this)[it]) : it.real();
  }

  /// A word takes the rightmost 24 bits of a long.
  void set(const Variable& it, std::size_t element, Word word) {
    it.type.kind == Kind::long_word
        ? store(it, element, word)
        : store(it, element, static_cast<std::int32_t>(sign_extended(word, 24)));
  }
  void set(const Variable& it, std::size_t element, double real) { store(it, element, real); }
  void set(const Variable& it, std::size_t element, std::string_view text) {
    char* const to = at(it, element);
    to[text.copy(to, it.stride - 1)] = '\0';
  }
  /// Any halfwords after these stay as they are.
  void set(const Variable& it, std::size_t element, const Halfwords& bits);
  /// Its norm value; or else zero, or an empty text.
  void set_norm(const Variable& it, std::size_t element);

  /// `word` has the spectrum's decimals.
  bool is_within(const Spectrum& spectrum, Word word, double real) const;
  bool is_in_spectrum(const Variable& it, std::size_t element) const;

 private:
  char* at(const Variable& it, std::size_t element) const {
    return bytes_ + it.offset + element * it.stride;
  }
  template <class T>
  T load(const Variable& it, std::size_t element, std::size_t unit = 0) const {
    T value;
    std::memcpy(&value, at(it, element) + unit * sizeof value, sizeof value);
    return value;
  }
  template <class T>
  void store(const Variable& it, std::size_t element, T value, std::size_t unit = 0) {
    std::memcpy(at(it, element) + unit * sizeof value, &value, sizeof value);
  }

  const std::vector<Variable>& all_;
  char* bytes_;
};

}  // namespace reliquary::soda
