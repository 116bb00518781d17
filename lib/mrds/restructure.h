#pragma once

#include <functional>
#include <string>
#include <vector>

#include "mrds/model.h"
#include "table/database.h"

namespace reliquary::mrds {

/// A data base that is quiesced for as long as this lives, so that its model can be changed. Each
/// change is one transaction, and is entered in the history.
class Restructuring {
 public:
  using Names = std::vector<std::string>;
  using Pairs = std::vector<std::pair<std::string, std::string>>;

  Restructuring(table::Database database, std::chrono::milliseconds wait);
  Restructuring(const Restructuring&) = delete;
  Restructuring& operator=(const Restructuring&) = delete;
  ~Restructuring();

  const table::Database& database() const { return database_; }
  Model model() const { return Model::read(*database_.snapshot().view().catalog); }

  /// What the history is to say of the next change.
  void announce(std::string request) { request_ = std::move(request); }

  void create_domain(const Domain& domain);
  /// Each pair is a name and its domain.
  void create_attributes(const Pairs& attributes);
  /// A `*` follows the name of each key attribute.
  void create_relation(const std::string& name, const Names& attributes, const Names& indexed);
  void create_relation(const std::string& name, const std::string& selection, const Names& values,
                       const Names& indexed);
  void create_index(const std::string& relation, const std::string& attribute);

  /// Relations lose these attributes, and one that loses all is deleted. It is refused if a
  /// relation would lose its whole key, or any tuple.
  void delete_attributes(const Names& attributes);
  /// With their attributes.
  void delete_domains(const Names& domains);
  void delete_relation(const std::string& name);
  void delete_index(const std::string& relation, const std::string& attribute);

  /// Each pair is a name and the new one. Installed submodels follow.
  void rename_attributes(const Pairs& names);
  void rename_domains(const Pairs& names);
  void rename_relations(const Pairs& names);

 private:
  class Edit;
  void change(const std::function<void(Edit&)>& work);

  table::Database database_;
  bool has_quiesced_ = false;
  std::string request_;
};

}  // namespace reliquary::mrds
