#pragma once

#include <string>

#include "mrds/outline.h"
#include "mrds/session.h"

namespace reliquary::mrds {

enum class JournalDetail : std::uint8_t { brief, usual, full };

/// What before_journal_status shows: a journal's settings; and the log of the data base that it is
/// named for, or else of each that the session has open.
std::string describe_journal(const base::Path& path, Session& session, JournalDetail detail);

}  // namespace reliquary::mrds
