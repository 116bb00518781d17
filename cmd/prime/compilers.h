#pragma once

#include "cli/command.h"
#include "prime/host_program.h"

namespace reliquary::prime {

/// Declares FILE and --encoding, and returns what opens that.
std::function<base::Source()> declare_source(cli::Command& command, std::string_view what);

/// All of csubs or fsubs, but for its description.
int compile_subschema(cli::Command& command, Language language, int argc, char** argv);
/// The same for cdml or fdml.
int preprocess(cli::Command& command, Language language, int argc, char** argv,
               const std::function<std::string(HostProgram&)>& translate);

}  // namespace reliquary::prime
