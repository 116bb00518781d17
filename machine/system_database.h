#pragma once

#include "machine/dictionary.h"

// What the machine itself keeps in the database `system`.

namespace reliquary::machine {

/// The one beside a database, if there is one.
std::optional<table::Database> system_beside(const base::Path& directory,
                                             const table::Options& options);
/// Options with which the machine acts for itself, whoever has asked it to.
table::Options as_machine(table::Options options);

/// A relation of few tuples is kept in a note, as a block in hexadecimal.
table::Block load_tuples(const table::Catalog& catalog, std::string_view key);
void save_tuples(table::Transaction& transaction, std::string_view key, table::Block tuples);
/// Runs `work` as a transaction of one statement.
void change(const table::Database& database,
            const std::function<void(const table::View&, table::Transaction&)>& work);

inline constexpr std::string_view kConfigureNote = "idm.configure";
/// The value of the tuple of `configure` that has this type, and if it matters, this number.
std::optional<value::Word> configured(const table::Catalog& system, std::string_view type,
                                      std::optional<value::Word> number = {});

}  // namespace reliquary::machine
