#pragma once

#include <map>
#include <mutex>
#include <optional>

namespace annulus {

/// Computes a value once, however many threads ask. A computation that throws is tried again by the
/// next caller.
template <class Value>
class Once {
 public:
  const Value& get(const auto& compute) {
    const std::scoped_lock lock(mutex_);
    if (!value_) value_.emplace(compute());
    return *value_;
  }

 private:
  std::mutex mutex_;
  std::optional<Value> value_;
};

/// The same for each key.
template <class Key, class Value>
class OnceCache {
 public:
  const Value& get(const Key& key, const auto& compute) { return find(key).get(compute); }

 private:
  Once<Value>& find(const Key& key) {
    const std::scoped_lock lock(mutex_);
    return entries_[key];
  }

  std::mutex mutex_;
  std::map<Key, Once<Value>> entries_;
};

}  // namespace annulus
