// boost::unordered_flat_map with its default hash. Each loop is here whole, so that it is inlined.

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <span>
#include <string_view>

namespace {

struct Text {
  const char* start;
  size_t length;
};

uint64_t key_of(uint64_t key) { return key; }
std::string_view key_of(Text text) { return {text.start, text.length}; }

template <class Raw>
using Map = boost::unordered_flat_map<decltype(key_of(Raw{})), uint64_t>;

// The cases of `Step` in boost.rs.
enum class Step : uint32_t { Insert, Count, Find, Churn, Iterate, Length, Free };

template <class Raw>
uint64_t run(Map<Raw>& map, Step step, std::span<const Raw> keys) {
  uint64_t sum = 0;
  switch (step) {
    case Step::Insert:
      for (Raw key : keys) map.insert_or_assign(key_of(key), map.size());
      return 0;
    case Step::Count:
      for (Raw key : keys) ++map[key_of(key)];
      return 0;
    case Step::Find:
      for (Raw key : keys) {
        if (auto found = map.find(key_of(key)); found != map.end()) sum += found->second;
      }
      return sum;
    case Step::Churn:
      for (size_t size = map.size(), next = size; next < keys.size(); ++next) {
        sum += map.erase(key_of(keys[next - size]));
        map.insert_or_assign(key_of(keys[next]), next);
      }
      return sum;
    case Step::Iterate:
      for (const auto& pair : map) sum += pair.second;
      return sum;
    case Step::Length:
      return map.size();
    case Step::Free:
      delete &map;
  }
  return 0;
}

template <class Raw>
uint64_t run(void** map, Step step, const void* keys, size_t count) {
  if (*map == nullptr) *map = new Map<Raw>;
  return run<Raw>(*static_cast<Map<Raw>*>(*map), step, {static_cast<const Raw*>(keys), count});
}

}  // namespace

extern "C" uint64_t boost_run(void** map, bool is_text, uint32_t step, const void* keys, size_t count) {
  return (is_text ? run<Text>(map, Step{step}, keys, count) : run<uint64_t>(map, Step{step}, keys, count));
}
