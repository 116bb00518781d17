#include "image/protection.h"

#include <fmt/format.h>

#include <algorithm>

namespace reliquary::image {
namespace {

constexpr table::UserId kClassZero = 100;

Power power_in(const std::optional<ClassLists>& lists, int user_class) {
  if (user_class == kCreator) return Power::write;
  if (!lists) return Power::read;
  const auto bit = static_cast<std::size_t>(user_class);
  if (lists->writers[bit]) return Power::write;
  return lists->readers[bit] ? Power::read : Power::none;
}

void add_user(table::Access& access, int user_class) {
  if (std::ranges::count(access.users, user_of(user_class), &table::Access::User::id) == 0)
    access.users.push_back({user_of(user_class), fmt::format("class_{}", user_class)});
}

}  // namespace

bool Rights::is_any() const {
  return std::ranges::any_of(fields, [](Power it) { return it != Power::none; });
}

Rights rights_of(const Root& root, const Set& set, int user_class, bool may_modify) {
  const Power over_set = power_in(set.classes, user_class);
  Rights rights{may_modify && over_set == Power::write};
  for (const Field& field : set.fields) {
    const bool is_settled = rights.adds || over_set == Power::none;
    rights.fields.push_back(is_settled ? over_set
                                       : power_in(root.item_of(field).classes, user_class));
  }
  return rights;
}

table::UserId user_of(int user_class) {
  return user_class == kCreator ? table::kAdministrator : kClassZero + user_class;
}

int class_of(table::UserId user) {
  if (user == table::kAdministrator) return kCreator;
  return user > kClassZero && user < kClassZero + kClasses ? static_cast<int>(user - kClassZero)
                                                           : 0;
}

void set_password(table::Access& access, int user_class, std::string_view password) {
  add_user(access, user_class);
  access.set_password(user_of(user_class), password);
}

std::vector<int> classes_with_passwords(const table::Access& access) {
  std::vector<int> classes;
  classes.reserve(access.passwords.size());
  for (const auto& [user, key] : access.passwords) classes.push_back(class_of(user));
  return classes;
}

void protect(table::Access& access, const Root& root, const Set& set, table::ObjectId table) {
  const auto grant = [&](table::UserId user, const Rights& rights) {
    const bool reads_all = std::ranges::count(rights.fields, Power::none) == 0;
    if (reads_all) access.rules.push_back({table, user, table::Right::read, {}, true});
    if (rights.adds) return access.rules.push_back({table, user, table::Right::write, {}, true});
    for (std::size_t at = 0; at < set.fields.size(); ++at) {
      const Field& field = set.fields[at];
      for (std::size_t part = 0; part < root.item_of(field).columns(); ++part) {
        if (rights.fields[at] != Power::none && !reads_all)
          access.rules.push_back({table, user, table::Right::read, field.column + part, true});
        if (rights.fields[at] == Power::write)
          access.rules.push_back({table, user, table::Right::write, field.column + part, true});
      }
    }
  };
  // A class list only ever grants, so every class has at least what the weakest has.
  std::vector<Rights> all;
  all.reserve(kClasses);
  for (int user_class = 0; user_class < kClasses; ++user_class)
    all.push_back(rights_of(root, set, user_class, true));
  Rights least{std::ranges::all_of(all, &Rights::adds), all.front().fields};
  for (const Rights& rights : all)
    std::ranges::transform(least.fields, rights.fields, least.fields.begin(), std::ranges::min);
  grant(table::kEveryone, least);
  for (int user_class = 0; const Rights& rights : all) {
    if (rights != least || user_class == 0) add_user(access, user_class);
    if (rights != least) grant(user_of(user_class), rights);
    ++user_class;
  }
}

}  // namespace reliquary::image
