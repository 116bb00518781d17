#include "exchange/text_reader.h"

namespace reliquary::exchange {
namespace {

constexpr std::size_t kLongLine = std::size_t{1} << 20U;

}  // namespace

TextReader::TextReader(Opened opened)
    : batch_{opened.input.name(), std::move(opened.text)}, input_{std::move(opened.input)} {
  if (const auto compression = input_.bytes().compression(); compression != base::Compression::none)
    guesses_.push_back({"compression", std::string{name_of(compression)}});
  guesses_.push_back({"encoding", input_.encoding(), "--encoding"});
}

std::optional<Records> TextReader::next() {
  batch_.cells.resize(fields_.size());
  while (!is_full(batch_, batch_.extents.empty() ? 0 : at_ - batch_.extents.front().first) &&
         read_record()) {
  }
  return batch_.size() > 0 ? std::optional{take_batch()} : std::nullopt;
}

Records TextReader::take_batch() {
  // The line that is being read stays, for its columns to be counted, unless it is very long.
  std::size_t done = text().substr(0, at_).find_last_of('\n') + 1;
  if (at_ - done > kLongLine) done = at_ - (text()[at_ - 1] == '\r' ? 1 : 0);
  Records following{.file = name(), .before = batch_.before + count_lines(text().substr(0, done))};
  following.text.reserve(text().size());
  following.text += text().substr(done);
  following.cells.resize(fields_.size());
  for (base::Buffer<Cell>& field : following.cells) field.reserve(batch_.size());
  at_ -= done;
  batch_.position = input_.bytes().position();
  return std::exchange(batch_, std::move(following));
}

void TextReader::forget_blank_lines() {
  if (batch_.size() == 0 && at_ > kLongLine) take_batch();
}

bool TextReader::read_more() {
  const std::size_t unread = text().size() - at_;
  if (unread > kLongestRecord || text().size() > 4 * kLongestRecord) {
    throw base::Error{base::Fault::limit,
                      "this record is longer than {} bytes; is a quote left open?", kLongestRecord}
        .at(place_at(at_));
  }
  // The record is parsed again from its start, so doubling keeps the whole cost in proportion.
  const std::size_t before = text().size();
  while (!ended_ && text().size() - before <= std::min(unread, kLongestRecord - unread))
    ended_ = !input_.read(batch_.text);
  return text().size() > before;
}

}  // namespace reliquary::exchange
