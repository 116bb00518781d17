#include "cli/pager.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "base/error.h"
#include "cli/aligned_table.h"

namespace reliquary::cli {
namespace {

constexpr const char* kUsualPager = "if command -v less >/dev/null; then less -FSX; else more; fi";

std::ptrdiff_t lines_on_screen() {
  winsize size{};
  const char* pager = std::getenv("PAGER");
  const bool is_off = pager != nullptr && *pager == '\0';
  return is_off || ::ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_row < 3
             ? PTRDIFF_MAX
             : size.ws_row - 2;
}

class PagedTable final : public exchange::RowWriter {
 public:
  PagedTable(const exchange::Shape& shape, bool header)
      : table_{make_aligned_table(shape, header, [this](std::string_view text) { show(text); })} {}
  ~PagedTable() override { close(); }

  void write(const value::ColumnRefs& columns) override { table_->write(columns); }
  void finish() override {
    table_->finish();
    close();
  }

 private:
  /// The first text is all of the table, or many screens of it, so that is enough to decide by.
  void show(std::string_view text) {
    if (std::exchange(is_first_, false) && std::ranges::count(text, '\n') > lines_on_screen()) {
      const char* pager = std::getenv("PAGER");
      pipe_ = ::popen(pager != nullptr ? pager : kUsualPager, "we");
      if (pipe_ != nullptr) on_closed_pipe_ = std::signal(SIGPIPE, SIG_IGN);
    }
    if (pipe_ == nullptr) return base::File::standard_output().write(text);
    if (std::fwrite(text.data(), 1, text.size(), pipe_) != text.size())
      throw base::Error{base::Fault::interrupted, "cancelled"};
  }

  void close() {
    if (pipe_ == nullptr) return;
    ::pclose(std::exchange(pipe_, nullptr));
    std::ignore = std::signal(SIGPIPE, on_closed_pipe_);
  }

  std::unique_ptr<exchange::RowWriter> table_;
  bool is_first_ = true;
  std::FILE* pipe_ = nullptr;
  void (*on_closed_pipe_)(int) = SIG_DFL;
};

}  // namespace

std::unique_ptr<exchange::RowWriter> make_paged_table(const exchange::Shape& shape, bool header) {
  return std::make_unique<PagedTable>(shape, header);
}

}  // namespace reliquary::cli
