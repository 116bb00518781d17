// A program may call our C libraries from its exit handlers, which can run after the destructors
// of our statics and thread-locals. So the libraries are linked with these in place of the C++
// runtime's functions that enrol those destructors.

#include <pthread.h>

#include <memory>

namespace reliquary::base {

using Destroy = void (*)(void*);

int enrol_static(Destroy destroy, void* object, void* library) asm("__wrap___cxa_atexit");
int enrol_thread_local(Destroy destroy, void* object,
                       void* library) asm("__wrap___cxa_thread_atexit");

/// It is never destroyed.
int enrol_static(Destroy /*destroy*/, void* /*object*/, void* /*library*/) { return 0; }

/// It is destroyed when its thread ends, but not at `exit`.
int enrol_thread_local(Destroy destroy, void* object, void* /*library*/) {
  struct Enrolled {
    std::unique_ptr<Enrolled> earlier;
    std::unique_ptr<void, Destroy> object;
  };
  static const pthread_key_t kLatest = [] {
    pthread_key_t key{};
    ::pthread_key_create(&key, [](void* latest) { delete static_cast<Enrolled*>(latest); });
    return key;
  }();
  std::unique_ptr<Enrolled> earlier{static_cast<Enrolled*>(::pthread_getspecific(kLatest))};
  return ::pthread_setspecific(kLatest, new Enrolled{std::move(earlier), {object, destroy}});
}

}  // namespace reliquary::base
