#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/buffer.h"

namespace reliquary::value {

// Character sets of one byte to a character that include ASCII, by the names that iconv knows.

/// Throws `usage` unless `charset` is such a one.
void check_charset(const std::string& charset);
/// Appends `bytes` as UTF-8. False, having added nothing, if one of them is no character.
bool append_decoded(base::Bytes& out, std::string_view bytes, const std::string& charset);
/// Nothing if `text` has a character that the set lacks.
std::optional<std::string> encode_text(std::string_view text, const std::string& charset);

}  // namespace reliquary::value
