#pragma once

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <new>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

namespace reliquary::base {

/// The bytes past its end that can be read and written in any Buffer that has memory.
inline constexpr std::size_t kSlack = 32;

/// realloc, with the slack added. Throws std::bad_alloc.
void* resize_memory(void* memory, std::size_t bytes);

/// Copies in whole vectors, which is quicker for short text, and returns the end of the copy. It
/// may read and write kSlack bytes too many.
inline char* copy_loosely(std::string_view from, char* to) {
  for (std::size_t at = 0; at < from.size(); at += kSlack)
    std::memcpy(to + at, from.data() + at, kSlack);
  return to + from.size();
}

/// A vector of plain values that, unlike std::vector, grows without zeroing or copying them one by
/// one. What is appended or inserted must not lie in the buffer itself.
template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  /// A copy is often made in order to add to it, so it has a little room.
  Buffer(const Buffer& other) {
    if (other.empty()) return;
    reserve(other.size() + std::min<std::size_t>(other.size() / 8, 256));
    append(other.data(), other.size());
  }
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer other) noexcept {
    swap(other);
    return *this;
  }
  ~Buffer() { std::free(data_); }

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T* data() { return data_; }
  const T* data() const { return data_; }
  T* begin() { return data_; }
  T* end() { return data_ + size_; }
  const T* begin() const { return data_; }
  const T* end() const { return data_ + size_; }
  T& operator[](std::size_t index) { return data_[index]; }
  const T& operator[](std::size_t index) const { return data_[index]; }

  /// Adds `count` uninitialized values and returns the first.
  T* extend(std::size_t count) {
    if (data_ == nullptr || size_ + count > capacity_) grow(size_ + count);
    size_ += count;
    return data_ + (size_ - count);
  }
  void reserve(std::size_t size) {
    if (size > capacity_) grow(size);
  }
  void push_back(T value) { *extend(1) = value; }
  void append(const T* values, std::size_t count) {
    if (count > 0) std::memcpy(extend(count), values, count * sizeof(T));
  }
  void append(std::span<const T> values) { append(values.data(), values.size()); }
  void fill_to(std::size_t size, T value) {
    if (size <= size_) return;
    const std::size_t count = size - size_;
    std::fill_n(extend(count), count, value);
  }
  void insert(std::size_t at, const T* values, std::size_t count) {
    if (count == 0) return;
    const std::size_t after = size_ - at;
    extend(count);
    std::memmove(data_ + at + count, data_ + at, after * sizeof(T));
    std::memcpy(data_ + at, values, count * sizeof(T));
  }
  void erase(std::size_t at, std::size_t count) {
    if (count == 0) return;
    std::memmove(data_ + at, data_ + at + count, (size_ - at - count) * sizeof(T));
    size_ -= count;
  }
  /// Keeps the first `size` values, and the memory.
  void truncate(std::size_t size) { size_ = std::min(size, size_); }
  /// Drops the values from `end` on: the way to give back what `extend` reserved.
  void end_at(const T* end) { size_ = static_cast<std::size_t>(end - data_); }
  void clear() { size_ = 0; }

 private:
  void swap(Buffer& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }
  [[gnu::noinline]] void grow(std::size_t needed) {
    const std::size_t capacity = std::max({needed, 2 * capacity_, 32 / sizeof(T) + 1});
    data_ = static_cast<T*>(resize_memory(data_, capacity * sizeof(T)));
    capacity_ = capacity;
  }

  T* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

using Bytes = Buffer<char>;

inline std::string_view view(const Bytes& bytes) { return {bytes.data(), bytes.size()}; }
inline Bytes& operator+=(Bytes& bytes, std::string_view more) {
  bytes.append(more.data(), more.size());
  return bytes;
}
inline Bytes& operator+=(Bytes& bytes, char byte) {
  bytes.push_back(byte);
  return bytes;
}

}  // namespace reliquary::base
