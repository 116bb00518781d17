#include "base/text_output.h"

#include "base/error.h"
#include "base/utf8.h"

namespace reliquary::base {

TextOutput::TextOutput(const Path& path, mode_t mode, std::string encoding)
    : encoding_{std::move(encoding)},
      converter_{is_utf8(encoding_) ? std::nullopt : std::optional{Recoder::to(encoding_)}},
      codec_{Codec::compressor(compression_named_by(path.native()))},
      file_{path, mode} {}

void TextOutput::write(std::string_view text) {
  if (!converter_) return write_bytes(text, false);
  converted_.clear();
  converter_->convert(text, converted_);
  if (!text.empty())
    throw Error{Fault::bad_value, "{} has no character {}", encoding_,
                quote(first_characters(text, 1))};
  write_bytes(view(converted_), false);
}

void TextOutput::write_bytes(std::string_view bytes, bool is_last) {
  if (!codec_) return file_.write(bytes);
  for (bool is_complete = false; !bytes.empty() || (is_last && !is_complete);) {
    compressed_.clear();
    is_complete = codec_->step(bytes, compressed_, is_last);
    file_.write(view(compressed_));
  }
}

void TextOutput::commit() {
  converted_.clear();
  if (converter_) converter_->finish(converted_);
  write_bytes(view(converted_), true);
  file_.commit();
}

}  // namespace reliquary::base
