#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "base/bytes.h"
#include "store/claims.h"
#include "table/ids.h"
#include "table/subschema.h"

namespace reliquary::table {

/// A user of one database, or a group of them. Accounts of the host are mapped onto users.
using UserId = std::int64_t;
inline constexpr UserId kEveryone = 0;
inline constexpr UserId kAdministrator = 1;
inline constexpr UserId kVisitor = -1;  ///< Anyone who has come in through a subschema.

/// From `create` on they are rights over the database, not over one of its objects.
enum class Right : std::uint8_t {
  read,
  write,
  execute,
  create,
  create_index,
  create_database,
  read_tape,
  write_tape
};

/// Someone who comes through a server, and so gets in only where they are listed.
struct Caller {
  std::int64_t host = 0;
  std::int64_t number = 0;
  std::string name;       ///< As the log is to have it.
  bool is_local = false;  ///< Whether the kernel has vouched that this is a Unix account.
};

/// The names of the keys that someone has shown.
using Keyring = std::set<std::string>;

/// Who may do what in a database.
struct Access {
  static constexpr std::int64_t kLocalHost = 1;
  static constexpr std::int64_t kAny = -1;  ///< As a host or an account's number.

  struct User {
    UserId id = 0;
    std::string name;
    UserId group = 0;
    std::int64_t status = 0;  ///< For the administrator's own use.

    bool operator==(const User&) const = default;
  };

  struct Account {
    std::int64_t host = kLocalHost;
    std::int64_t number = 0;
    UserId user = 0;

    bool operator==(const Account&) const = default;
  };

  struct Rule {
    ObjectId object;  ///< None for the database.
    UserId user = kEveryone;
    Right right = Right::read;
    std::optional<std::size_t> column;  ///< None for all.
    bool allows = false;

    bool operator==(const Rule&) const = default;
  };

  /// What only those may do who have one of some keys, whoever they are.
  struct Lock {
    ObjectId object;
    std::optional<std::size_t> column;  ///< None for all.
    store::Operations operations = 0;
    std::vector<std::string> keys;  ///< Their names.

    bool operator==(const Lock&) const = default;
  };

  std::vector<User> users;
  std::vector<Account> accounts;  ///< While there are none, everyone is the administrator.
  std::vector<Rule> rules;        ///< The last that applies decides.
  /// Whether all but those who hold the files must come in through an installed subschema.
  bool is_secured = false;
  std::vector<Subschema> subschemas;
  /// The user that anyone is who has no account, gives no password and does not hold the files.
  std::optional<UserId> guest;
  std::string salt;
  std::map<UserId, std::string> passwords;  ///< As base::derive_key makes them.
  std::vector<Lock> locks;
  std::map<std::string, std::string> keys;  ///< By name, and made likewise.

  bool operator==(const Access&) const = default;

  /// With one user, a guest, who has no rights yet.
  static Access with_guest();
  /// Lets everyone read and write it.
  void open_to_all(ObjectId object);

  /// The user that a local account is, if any. One that `holds_files`, and so could change them
  /// anyway, is the administrator unless it is listed as someone else.
  std::optional<UserId> identify(std::int64_t account, bool holds_files) const;
  std::optional<UserId> identify(const Caller& caller, bool holds_files) const;
  /// The highest user that has this password, if any. It takes a tenth of a second.
  std::optional<UserId> user_with(std::string_view password) const;
  /// An empty one is none.
  void set_password(UserId user, std::string_view password);
  /// An empty one is none.
  void set_key(const std::string& name, std::string_view key);
  /// The names of the keys that any of `given` is. Each takes a tenth of a second.
  Keyring keys_among(const std::vector<std::string>& given) const;
  /// Whether one of the keys that are `named` is `held`, or none of them is set.
  bool opens(const std::vector<std::string>& named, const Keyring& held) const;
  /// What the rules say, if any applies. With no column, only rules for all columns do.
  std::optional<bool> ruling(UserId user, ObjectId object, Right right,
                             std::optional<std::size_t> column) const;
  /// Adds a rule, and drops those that it leaves with no effect.
  void add(const Rule& rule);

  /// Null if there is no such name.
  const User* find_user(std::string_view name) const;
  /// The user's name, or else number.
  std::string name_of(UserId user) const;
};

std::string_view name_of(Right right);

void encode(base::ByteWriter& out, const Access& access);
Access decode_access(base::ByteReader& in);

}  // namespace reliquary::table
