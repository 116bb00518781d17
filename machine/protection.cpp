#include "machine/protection.h"

#include "base/names.h"
#include "machine/lookup.h"
#include "table/rights.h"

namespace reliquary::machine {
namespace {

using base::Error;
using base::Fault;
using table::Right;

std::vector<table::UserId> users_named(const std::vector<Name>& names,
                                       const table::Access& access) {
  std::vector<table::UserId> users;
  for (const Name& name : names) {
    const table::Access::User* user = access.find_user(name.text);
    if (user == nullptr && !base::equal_ignoring_case(name.text, "all")) {
      throw Error{Fault::not_found, "unknown user: users has no {}{}", base::quote(name.text),
                  base::suggest(base::names_of(access.users), name.text)}
          .at(name.place);
    }
    users.push_back(user != nullptr ? user->id : table::kEveryone);
  }
  return names.empty() ? std::vector{table::kEveryone} : users;
}

}  // namespace

void define(const Protect& command, Context& context, table::Transaction& transaction) {
  table::ObjectId id;
  std::vector<std::optional<std::size_t>> columns;
  if (command.object) {
    const Object object = find_object(context, *command.object);
    table::require_owner(context.view, *object.heading, "protect");
    if (object.is_command() != (command.rights.front() == Right::execute)) {
      throw Error{Fault::wrong_type,
                  "execute is for stored commands, and read and write for all else"}
          .at(command.object->place);
    }
    id = object.heading->id;
    for (const Name& attribute : command.attributes)
      columns.emplace_back(find_attribute(*object.heading, attribute));
  } else {
    table::require_administrator(context.view, "say who may create things or use tapes");
    if (command.rights.front() == Right::create_database && !is_system_database(context.database)) {
      throw Error{Fault::refused,
                  "create database is permitted and denied only in the database system"};
    }
  }
  if (columns.empty()) columns.emplace_back();

  table::Access access = effective_access(context);
  for (const table::UserId user : users_named(command.users, access)) {
    for (const Right right : command.rights) {
      for (const auto& column : columns) access.add({id, user, right, column, command.permits});
    }
  }
  transaction.set_access(std::move(access));
}

}  // namespace reliquary::machine
