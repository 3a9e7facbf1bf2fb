#include "files/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>

#include "annulus/error.hpp"

namespace annulus {

namespace fs = std::filesystem;

AtomicFile::AtomicFile(const fs::path& path) {
  std::error_code error;
  path_ = fs::weakly_canonical(fs::absolute(path), error);  // writes through a symbolic link
  if (error) path_ = path;
  std::random_device random;
  draft_ = path_.parent_path() / fmt::format(".annulus-{:08x}{:08x}.tmp", random(), random());
  struct stat existing{};
  const bool exists = stat(path_.c_str(), &existing) == 0;
  if (exists && !S_ISREG(existing.st_mode)) {
    throw ComputeError(fmt::format("cannot write {}: not a regular file", path.string()));
  }

  int file = -1;
#ifdef O_TMPFILE
  // A nameless draft leaves nothing behind if the process is killed. Naming it needs /proc.
  if (access("/proc/self/fd", X_OK) == 0) {
    file = open(path_.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  }
#endif
  is_nameless_ = file >= 0;
  if (!is_nameless_) file = open(draft_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
  if (file < 0) fail();
  if (exists) fchmod(file, existing.st_mode & 0777U);
  stream_.reset(fdopen(file, "wb"));
  if (!stream_) fail();
}

AtomicFile::~AtomicFile() { unlink(draft_.c_str()); }

void AtomicFile::write(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), stream_.get()) != bytes.size()) fail();
}

void AtomicFile::commit() {
  const int file = fileno(stream_.get());
  if (std::fflush(stream_.get()) != 0 || fsync(file) != 0) fail();
  if (is_nameless_ && linkat(AT_FDCWD, fmt::format("/proc/self/fd/{}", file).c_str(), AT_FDCWD,
                             draft_.c_str(), AT_SYMLINK_FOLLOW) != 0) {
    fail();
  }
  if (std::rename(draft_.c_str(), path_.c_str()) != 0) fail();
}

void AtomicFile::fail() const {
  const std::string cause = std::generic_category().message(errno);
  throw ComputeError(fmt::format("cannot write {}: {}", path_.string(), cause));
}

void write_file(const fs::path& path, std::string_view bytes) {
  std::error_code ignored;  // opening the file reports it
  fs::create_directories(path.parent_path(), ignored);
  AtomicFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace annulus
