// Is preloaded in the place of flock. It is a lock on a range of bytes, as on NFS, or with NO_LOCKS it fails.

#include <cerrno>
#include <cstdlib>

#include <fcntl.h>
#include <unistd.h>

extern "C" int emulated_flock(int descriptor, int) __asm__("flock");

extern "C" int emulated_flock(int descriptor, int) {
  if (std::getenv("NO_LOCKS") != nullptr) {
    errno = ENOLCK;
    return -1;
  }
  return lockf(descriptor, F_TLOCK, 0);
}
