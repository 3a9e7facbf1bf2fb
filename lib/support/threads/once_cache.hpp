#pragma once

#include <map>
#include <mutex>
#include <optional>

namespace annulus {

/// Computes each key's value once, however many threads ask. A computation that throws is
/// tried again by the next caller.
template <class Key, class Value>
class OnceCache {
 public:
  const Value& get(const Key& key, const auto& compute) {
    Entry& entry = find(key);
    const std::scoped_lock lock(entry.mutex);
    if (!entry.value) entry.value.emplace(compute());
    return *entry.value;
  }

 private:
  struct Entry {
    std::mutex mutex;
    std::optional<Value> value;
  };

  Entry& find(const Key& key) {
    const std::scoped_lock lock(mutex_);
    return entries_[key];
  }

  std::mutex mutex_;
  std::map<Key, Entry> entries_;
};

}  // namespace annulus
