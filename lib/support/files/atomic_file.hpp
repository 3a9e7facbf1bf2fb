#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string_view>

namespace annulus {

/// A file that appears whole, or not at all. Until `commit`, a file that is already there stays
/// as it was. Every failure is a ComputeError.
class AtomicFile {
 public:
  explicit AtomicFile(const std::filesystem::path& path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(std::string_view bytes);
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path path_, draft_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream_{nullptr, std::fclose};
  bool is_nameless_ = false;
};

/// Creates the directories above it too.
void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace annulus
