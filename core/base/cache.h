#pragma once

#include "base/input_error.h"

#include <list>
#include <memory>
#include <mutex>
#include <unordered_map>

namespace oledlab {

/// Keeps what was costly to make, so that a keystroke reloads nothing. Any thread may use it.
/// What has gone unused for longest is dropped once the total of `Value::bytes()` passes the budget.
template <typename Value>
class Cache {
public:
    using Shared = std::shared_ptr<const Value>;

    explicit Cache(std::size_t budgetBytes) : budget_(budgetBytes) {}

    /// A ValueError from `make` is kept too, and thrown each time.
    template <typename Make>
    Shared get(const std::string& key, Make make) {
        if (Shared known = find(key))
            return known;
        std::unique_lock lock(mutex_);
        if (!places_.contains(key)) {
            lock.unlock();
            Entry made{key, {}, {}};
            try {
                made.value = make();
            } catch (const ValueError& error) {
                made.error = error.what();
            }
            lock.lock();
            add(std::move(made));
        }
        entries_.splice(entries_.begin(), entries_, places_.at(key));
        if (!entries_.front().value)
            throw ValueError(entries_.front().error);
        return entries_.front().value;
    }

    /// Null if it is not there.
    Shared find(const std::string& key) {
        const std::scoped_lock lock(mutex_);
        const auto found = places_.find(key);
        if (found == places_.end())
            return nullptr;
        entries_.splice(entries_.begin(), entries_, found->second);
        return found->second->value;
    }

    /// In place of any with that key.
    void put(const std::string& key, Shared value) {
        const std::scoped_lock lock(mutex_);
        if (const auto old = places_.find(key); old != places_.end()) {
            held_ -= old->second->bytes();
            entries_.erase(old->second);
            places_.erase(old);
        }
        add({key, std::move(value), {}});
    }

private:
    struct Entry {
        std::string key;
        Shared value;
        std::string error;

        std::size_t bytes() const { return 1024 + (value ? value->bytes() : 0); }
    };

    void add(Entry entry) {
        if (places_.contains(entry.key)) // Another thread was quicker.
            return;
        for (held_ += entry.bytes(); held_ > budget_ && !entries_.empty(); entries_.pop_back()) {
            held_ -= entries_.back().bytes();
            places_.erase(entries_.back().key);
        }
        entries_.push_front(std::move(entry));
        places_[entries_.front().key] = entries_.begin();
    }

    std::mutex mutex_;
    std::list<Entry> entries_;
    std::unordered_map<std::string, typename std::list<Entry>::iterator> places_;
    std::size_t budget_;
    std::size_t held_ = 0;
};

} // namespace oledlab
