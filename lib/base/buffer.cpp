#include "base/buffer.h"

#include <malloc.h>
#include <sys/mman.h>

#include <cstdint>

namespace reliquary::base {
namespace {

constexpr std::size_t kPage = 4096;
constexpr std::size_t kLarge = std::size_t{4} << 20U;

}  // namespace

void* resize_memory(void* memory, std::size_t bytes) {
  void* moved = std::realloc(memory, bytes + kSlack);
  if (moved == nullptr) throw std::bad_alloc{};
  // Large pages save most of the faults. The advice covers the whole of the allocation's mapping,
  // which could not be moved in one step if it were split.
  if (bytes >= kLarge) {
    const std::size_t before = reinterpret_cast<std::uintptr_t>(moved) % kPage;
    ::madvise(static_cast<char*>(moved) - before, before + ::malloc_usable_size(moved),
              MADV_HUGEPAGE);
  }
  return moved;
}

}  // namespace reliquary::base
