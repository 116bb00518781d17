#include "machine/clock.h"

#include "base/whole_number.h"
#include "machine/system_database.h"
#include "table/rights.h"

namespace reliquary::machine {
namespace {

using base::Error;
using base::Fault;
using value::Word;
using Ticks = std::chrono::duration<Word, std::ratio<1, 60>>;

constexpr std::string_view kOffsetNote = "idm.clock";
constexpr Word kTicksInDay = Ticks{std::chrono::days{1}}.count();
constexpr Word kLastDate = 2'932'896;  // 9999-12-31

Word ticks_of(const DateAndTime& it) { return it.first * kTicksInDay + it.second; }

void check(Word date, Word time) {
  if (date < 0 || date > kLastDate)
    throw Error{Fault::bad_value, "a date is from 0 to {}", kLastDate};
  if (time < 0 || time >= kTicksInDay)
    throw Error{Fault::bad_value, "a time is from 0 to {}", kTicksInDay - 1};
}

}  // namespace

DateAndTime date_and_time(base::Time moment) {
  const base::Time clock = base::local_clock(moment);
  const auto day = std::chrono::floor<std::chrono::days>(clock);
  return {day.time_since_epoch().count(), std::chrono::duration_cast<Ticks>(clock - day).count()};
}

base::Time moment_of(Word date, Word time) {
  check(date, time);
  const auto last = std::chrono::ceil<base::Microseconds>(Ticks{time + 1}) - base::Microseconds{1};
  return base::parse_moment(base::format_date(base::Date{std::chrono::days{date}}) + ' ' +
                            base::format_time_of_day(last));
}

DateAndTime read_clock(const table::Catalog& system) {
  const auto note = system.notes.find(kOffsetNote);
  const Word offset =
      note == system.notes.end() ? 0 : base::parse_whole_number<Word>(note->second).value_or(0);
  const Word ticks = ticks_of(date_and_time(base::now())) + offset;
  return {ticks / kTicksInDay, ticks % kTicksInDay};
}

DateAndTime read_clock_beside(const table::Database& database) {
  const auto system = system_beside(database.directory(), as_machine(database.options()));
  return system ? read_clock(*system->snapshot().view().catalog) : date_and_time(base::now());
}

void set_clock(const table::Database& system, const SetClock& command) {
  change(system, [&](const table::View& before, table::Transaction& transaction) {
    table::require_administrator(before, "set the clock");
    DateAndTime wanted = read_clock(*before.catalog);
    (command.is_date ? wanted.first : wanted.second) = command.value;
    check(wanted.first, wanted.second);
    transaction.set_note(std::string{kOffsetNote},
                         std::to_string(ticks_of(wanted) - ticks_of(date_and_time(base::now()))));
  });
}

}  // namespace reliquary::machine
