#include "base/time.h"

#include <fnmatch.h>

#include <algorithm>
#include <cstdlib>
#include <ctime>
#include <filesystem>

#include "base/error.h"
#include "base/names.h"

namespace reliquary::base {
namespace {

namespace chrono = std::chrono;
constexpr std::size_t kDateLength = 10;
constexpr std::size_t kFractionDigits = 6;

/// Whether `text` is `shape` with a digit for each 9.
bool has_shape(std::string_view text, std::string_view shape) {
  return std::ranges::equal(text, shape,
                            [](char c, char s) { return s == '9' ? is_digit(c) : c == s; });
}

int digits_at(std::string_view text, std::size_t at, std::size_t count) {
  int value = 0;
  for (const char digit : text.substr(at, count)) value = value * 10 + (digit - '0');
  return value;
}

/// `Z`, `+HH`, `+HHMM` or `+HH:MM`.
std::optional<chrono::minutes> parse_offset(std::string_view text) {
  if (text == "Z" || text == "z") return chrono::minutes{0};
  const std::string_view size = text.substr(1);
  if (!has_shape(size, "99") && !has_shape(size, "9999") && !has_shape(size, "99:99")) return {};
  const int hours = digits_at(size, 0, 2);
  const int minutes = size.size() > 2 ? digits_at(size, size.size() - 2, 2) : 0;
  if (hours > 23 || minutes > 59 || (text.front() != '+' && text.front() != '-')) return {};
  return chrono::minutes{(hours * 60 + minutes) * (text.front() == '-' ? -1 : 1)};
}

chrono::seconds local_offset(Time moment) {
  const std::time_t seconds = chrono::floor<chrono::seconds>(moment).time_since_epoch().count();
  std::tm local{};
  ::localtime_r(&seconds, &local);
  return chrono::seconds{local.tm_gmtoff};
}

/// The C library reads a zone that it does not know as UTC, without a word.
void check_zone() {
  const char* set = std::getenv("TZ");
  const std::string zone{set == nullptr ? "" : set + (*set == ':' ? 1 : 0)};
  const char* directory = std::getenv("TZDIR");
  const auto file =
      std::filesystem::path{directory != nullptr ? directory : "/usr/share/zoneinfo"} / zone;
  const bool is_rule =
      ::fnmatch("@(+([A-Za-z])|<*>)?([-+])+([0-9:])*([!/])?(,*)", zone.c_str(), FNM_EXTMATCH) == 0;
  std::error_code ignored;
  if (zone.empty() || zone == "UTC" || zone == "GMT" || is_rule ||
      std::filesystem::is_regular_file(file, ignored))
    return;
  throw Error{Fault::usage,
              "TZ is {}, which is no time zone known here; correct it, or give the time an offset",
              quote(zone)};
}

Time from_local(Time clock, std::string_view text) {
  check_zone();
  ::tzset();
  std::optional<Time> found;
  for (const chrono::days reach : {chrono::days{-1}, chrono::days{1}}) {
    const chrono::seconds offset = local_offset(clock + reach);
    if (local_offset(clock - offset) != offset) continue;
    if (found && *found != clock - offset) {
      throw Error{Fault::usage, "{} comes twice in this time zone; add an offset, such as +01:00",
                  quote(text)};
    }
    found = clock - offset;
  }
  if (!found) throw Error{Fault::usage, "the clocks of this time zone skip {}", quote(text)};
  return *found;
}

/// Rewrites ISO 8601's other spellings: the basic format, a decimal comma, and nanoseconds.
std::string extended_form(std::string_view clock) {
  std::string text{clock};
  if (has_shape(clock.substr(0, 15), "99999999T999999")) text.insert(13, ":").insert(11, ":");
  if (has_shape(clock.substr(0, 8), "99999999")) text.insert(6, "-").insert(4, "-");
  std::ranges::replace(text, ',', '.');
  const std::size_t point = text.find('.');
  if (point != std::string::npos &&
      text.find_first_not_of("0123456789", point + 1) == std::string::npos) {
    text.resize(std::min(text.size(), point + 1 + kFractionDigits));
  }
  return text;
}

}  // namespace

Time now() { return chrono::floor<Microseconds>(chrono::system_clock::now()); }

std::optional<Date> parse_date(std::string_view text) {
  if (!has_shape(text, "9999-99-99")) return std::nullopt;
  const auto date =
      chrono::year{digits_at(text, 0, 4)} / digits_at(text, 5, 2) / digits_at(text, 8, 2);
  return date.ok() ? std::optional<Date>{date} : std::nullopt;
}

std::optional<Microseconds> parse_time_of_day(std::string_view text) {
  const std::string_view whole = text.substr(0, 8);
  if (!has_shape(text, "99:99") && !has_shape(whole, "99:99:99")) return std::nullopt;
  const int hours = digits_at(text, 0, 2);
  const int minutes = digits_at(text, 3, 2);
  const int seconds = text.size() > 5 ? digits_at(text, 6, 2) : 0;
  if (hours > 23 || minutes > 59 || seconds > 59) return std::nullopt;
  const Microseconds time = chrono::seconds{(hours * 60 + minutes) * 60 + seconds};
  if (text.size() == whole.size()) return time;

  std::string fraction{text.substr(whole.size() + 1)};
  if (text[whole.size()] != '.' || fraction.empty() || !std::ranges::all_of(fraction, is_digit) ||
      fraction.find_first_not_of('0', kFractionDigits) != std::string::npos) {
    return std::nullopt;
  }
  fraction.resize(kFractionDigits, '0');
  return time + Microseconds{digits_at(fraction, 0, kFractionDigits)};
}

std::optional<Time> parse_date_and_time(std::string_view text) {
  const auto date = parse_date(text.substr(0, kDateLength));
  if (!date) return std::nullopt;
  if (text.size() == kDateLength) return Time{*date};
  if (text[kDateLength] != 'T' && text[kDateLength] != ' ') return std::nullopt;
  const auto time = parse_time_of_day(text.substr(kDateLength + 1));
  return time ? std::optional{*date + *time} : std::nullopt;
}

Time parse_moment(std::string_view text) {
  text = trim(text);
  const std::size_t zone = text.find_first_of("+-Zz", kDateLength);
  if (const auto clock = parse_date_and_time(extended_form(trim(text.substr(0, zone))))) {
    if (zone == std::string_view::npos) return from_local(*clock, text);
    if (const auto offset = parse_offset(text.substr(zone))) return *clock - *offset;
  }
  throw Error{Fault::usage,
              "{} is not a time; write it as 2026-01-31 09:05:00, with Z or an "
              "offset such as +01:00 unless it is local",
              quote(text)};
}

Time local_clock(Time time) {
  ::tzset();
  return time + local_offset(time);
}

std::string format_date(Date date) {
  const chrono::year_month_day parts{date};
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(parts.year()),
                     static_cast<unsigned>(parts.month()), static_cast<unsigned>(parts.day()));
}

std::string format_time_of_day(Microseconds time) {
  const chrono::hh_mm_ss parts{time};
  std::string text = fmt::format("{:02}:{:02}:{:02}", parts.hours().count(),
                                 parts.minutes().count(), parts.seconds().count());
  if (const auto fraction = parts.subseconds().count()) text += fmt::format(".{:06}", fraction);
  return text;
}

std::string format_moment(Time time) {
  const Date date = chrono::floor<chrono::days>(time);
  const auto second = chrono::floor<chrono::seconds>(time);
  return fmt::format("{}T{}.{:06}Z", format_date(date), format_time_of_day(second - date),
                     (time - second).count());
}

std::string format_local(Time time) {
  ::tzset();
  const auto offset = chrono::floor<chrono::minutes>(local_offset(time));
  const Date date = chrono::floor<chrono::days>(time + offset);
  return fmt::format("{} {} {}{:02}:{:02}", format_date(date),
                     format_time_of_day(time + offset - date), offset.count() < 0 ? '-' : '+',
                     chrono::abs(offset).count() / 60, chrono::abs(offset).count() % 60);
}

}  // namespace reliquary::base
