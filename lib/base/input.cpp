#include "base/input.h"

#include <unistd.h>

namespace reliquary::base {
namespace {

constexpr std::size_t kMostRemembered = std::size_t{8} << 20U;

}  // namespace

Input::Input(File file) : file_{std::move(file)} {
  if (S_ISREG(file_.status().st_mode)) start_ = ::lseek(file_.descriptor(), 0, SEEK_CUR);
}

std::shared_ptr<Input> Input::open(const Path& path) {
  return std::make_shared<Input>(File::input(path));
}

std::size_t Input::read_at(std::uint64_t offset, std::span<char> into) {
  if (start_) return file_.read_at(*start_ + offset, into);
  if (offset < remembered_.size()) return view(remembered_).copy(into.data(), into.size(), offset);
  if (offset != piped_) throw std::logic_error{"a pipe was read out of order"};
  const std::size_t size = pipe_ended_ ? 0 : file_.read(into);
  pipe_ended_ = size == 0;
  piped_ += size;
  if (piped_ <= kMostRemembered) remembered_.append(into.data(), size);
  return size;
}

bool Input::keep() {
  if (start_ || piped_ > remembered_.size()) return start_.has_value();
  File copy = File::scratch();
  copy.write(view(remembered_));
  std::string piece(std::size_t{1} << 16U, '\0');
  while (const std::size_t size = pipe_ended_ ? 0 : file_.read(piece))
    copy.write({piece.data(), size});
  copy.set_name(name());
  file_ = std::move(copy);
  start_ = 0;
  remembered_ = {};
  return true;
}

std::uint64_t Input::size() const {
  return start_ ? static_cast<std::uint64_t>(file_.status().st_size) - *start_ : 0;
}

}  // namespace reliquary::base
