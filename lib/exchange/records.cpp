#include "exchange/records.h"

namespace reliquary::exchange {

std::string_view Records::raw(std::size_t record) const {
  const auto [start, end] = extents[record];
  return view(text).substr(start, end - start);
}

Cell Records::decoded_cell(std::size_t place, std::size_t start, Cell::Kind kind) const {
  return {static_cast<std::uint32_t>(place), static_cast<std::uint32_t>(start),
          static_cast<std::uint32_t>(decoded.size() - start), kind};
}

void Records::end_record(std::size_t start, std::size_t end) {
  extents.emplace_back(start, end);
  for (base::Buffer<Cell>& field : cells)
    field.fill_to(size(), {static_cast<std::uint32_t>(start)});
}

void Records::spoil(std::size_t place, base::Error error) {
  if (flaws.empty() || flaws.back().record != size())
    flaws.push_back({size(), place, std::move(error)});
  for (base::Buffer<Cell>& field : cells) field.truncate(size());
}

void Records::locate(base::Error& error, std::size_t place) const {
  if (binary_length == 0) return void(error.at(place_in(view(text), place, file, before)));
  error.within(fmt::format("{}: record {}, byte {}", file, before + place / binary_length + 1,
                           place % binary_length + 1));
}

std::size_t count_lines(std::string_view text) {
  std::size_t lines = 0;
  for (auto at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1))
    ++lines;
  for (auto at = text.find('\r'); at != std::string_view::npos; at = text.find('\r', at + 1)) {
    if (at + 1 == text.size() || text[at + 1] != '\n') ++lines;
  }
  return lines;
}

base::Place place_in(std::string_view text, std::size_t offset, const std::string& file,
                     std::size_t lines_before) {
  const std::size_t start = text.substr(0, offset).find_last_of("\r\n") + 1;
  const std::string_view line = text.substr(start, text.find_first_of("\r\n", offset) - start);
  return {std::make_shared<base::SourceLine>(base::SourceLine{
              file, lines_before + count_lines(text.substr(0, start)) + 1, std::string{line}}),
          offset - start};
}

}  // namespace reliquary::exchange
