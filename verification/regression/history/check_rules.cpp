#include "history/check_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <set>
#include <sstream>

namespace annulus::verify::regression {
namespace {

/// Without the numbers, such as times and a test's index, which differ from night to night.
std::set<std::string> words_of(std::string text) {
  std::ranges::replace_if(text, [](char c) { return c == ',' || c == ';'; }, ' ');
  std::set<std::string> words;
  std::istringstream stream(text);
  for (std::string word; stream >> word;) {
    const char* const start = word.c_str() + std::min(word.find_first_not_of("(#"), word.size());
    char* end = nullptr;
    static_cast<void>(std::strtod(start, &end));
    const bool is_number = end != start && std::string_view(end).find_first_not_of(
                                               "0123456789mnus%):.-") == std::string_view::npos;
    if (!is_number) words.insert(word);
  }
  return words;
}

/// Whether the acceptance of one failure does not stretch to another.
bool is_beyond(const NightCheck& now, const NightCheck& accepted) {
  if (now.status == Status::fail && accepted.status != Status::fail) return true;
  if (std::isnan(accepted.value)) {
    return !std::isnan(now.value) ||
           !std::ranges::includes(words_of(accepted.detail), words_of(now.detail));
  }
  // It must be worse both in itself and past the limit, since either alone may be next to nothing.
  // An error may grow without end, but an order has only its own size to lose.
  const bool is_minimum = accepted.limit_is_minimum.value_or(false);
  const double room = std::fmax(std::abs(accepted.value) / (is_minimum ? 4 : 2),
                                std::abs(accepted.value - accepted.limit) / 2);
  const double worsening = is_minimum ? accepted.value - now.value : now.value - accepted.value;
  return !(worsening <= room);
}

}  // namespace

std::optional<Alert> failure_alert(const Track<NightCheck>& track) {
  const NightCheck* latest = nullptr;
  const NightCheck* accepted = nullptr;  // while that failure lasts
  const auto first =
      track.bad_since([&](const NightCheck* check, std::size_t k) -> std::optional<bool> {
        const bool is_over = check == nullptr ? latest != nullptr && latest->is_transient &&
                                                    !track.nights[k].is_incomplete
                                              : check->status == Status::pass;
        if (is_over) {
          accepted = nullptr;
          return false;
        }
        if (check == nullptr || check->status == Status::skip) return std::nullopt;
        latest = check;
        if (k < track.accepted) accepted = check;
        return accepted == nullptr || is_beyond(*check, *accepted);
      });
  if (!first) return std::nullopt;
  std::string message = latest->status == Status::fail ? "it fails" : "it is inconclusive";
  if (const std::string figures = figures_text(*latest); !figures.empty())
    message += " with " + figures;
  if (accepted != nullptr) {
    message += std::isnan(accepted->value)
                   ? ", in another way than was accepted"
                   : fmt::format(", much worse than the accepted {:.4g}", accepted->value);
  }
  if (!latest->detail.empty()) message += ": " + latest->detail;
  Alert alert = track.alert(AlertKind::failing, message, *first);
  alert.check = latest;
  return alert;
}

std::optional<Alert> loosening_alert(const Track<NightCheck>& track) {
  double tightest = std::nan("");
  double latest = tightest;
  std::optional<bool> is_minimum;
  const auto first = track.bad_since([&](const NightCheck* check,
                                         std::size_t k) -> std::optional<bool> {
    if (check == nullptr ||
        (std::isnan(check->limit) && (check->status == Status::skip ||
                                      (check->status == Status::fail && std::isnan(check->value)))))
      return std::nullopt;
    if (!is_minimum || k < track.accepted) is_minimum = check->limit_is_minimum;
    latest = check->limit;
    const bool is_looser = k >= track.accepted && !std::isnan(tightest) &&
                           !(is_minimum.value_or(false) ? latest >= tightest : latest <= tightest);
    if (!is_looser) tightest = latest;
    return is_looser;
  });
  if (!first) return std::nullopt;
  return track.alert(AlertKind::loosened,
                     std::isnan(latest)
                         ? fmt::format("its limit of {} was removed", tightest)
                         : fmt::format("its limit was loosened from {} to {}", tightest, latest),
                     *first);
}

std::optional<Alert> skipping_alert(const Track<NightCheck>& track) {
  bool has_passed = false;
  const auto first =
      track.bad_since([&](const NightCheck* check, std::size_t /*k*/) -> std::optional<bool> {
        if (check == nullptr) return std::nullopt;
        if (check->status != Status::skip)
          has_passed = check->status == Status::pass;  // a failure has its own alert
        return has_passed && check->status == Status::skip;
      });
  if (!first || *first < track.accepted) return std::nullopt;
  return track.alert(AlertKind::skipped,
                     "it used to pass, and is skipped: " + track.series[*first]->detail, *first);
}

}  // namespace annulus::verify::regression
