#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mrds/data_base.h"
#include "mrds/model.h"

namespace reliquary::mrds {

struct CreateRequest {
  std::string source;                   ///< Its `.cmdb` may be left off.
  std::optional<std::string> database;  ///< By default, the source's name.
  bool force = false;
  bool list = false;  ///< Whether to write NAME.list in the working directory.
  bool secure = false;
  FileType type;
};

/// Compiles a data model source into an empty data base, and returns its directory.
base::Path create_data_base(const CreateRequest& request, const table::Options& options);
/// Of `request`, only its choices count.
void create_data_base(const base::Path& directory, const Model& model, const CreateRequest& request,
                      const table::Options& options);

struct SubmodelRequest {
  std::string source;  ///< Its `.cmdsm` may be left off.
  std::string database;
  bool install = false;
  bool list = false;
  std::vector<std::string> readers;
  /// Asked before a submodel is replaced.
  std::function<bool(const base::Path&)> may_replace;
};

/// Compiles a data submodel source, and returns the submodel's path; or nothing, if it may not
/// replace the one that is there.
std::optional<base::Path> create_submodel(const SubmodelRequest& request,
                                          const table::Options& options);

}  // namespace reliquary::mrds
