// The part of Opening that carries it from one command to the next. Their values are all text.

#include "mrds/opening.h"

namespace reliquary::mrds {
namespace {

/// Entries of one string, in the fields of reliquary-formats(5).
class Saver {
 public:
  Saver(Context& context, int index) : context_{context}, index_{index} {}

  template <class Write>
  void save(std::string_view kind, Write write) {
    base::Bytes bytes;
    base::ByteWriter out{bytes};
    write(out);
    context_.set(key(kind),
                 bytes.empty() ? Context::Entry{} : Context::Entry{std::string{view(bytes)}});
  }

  /// Calls `read` until the entry is used up.
  template <class Read>
  void restore(std::string_view kind, Read read) const {
    for (const std::string& bytes : context_.get(key(kind))) {
      for (base::ByteReader in{bytes}; !in.done();) read(in);
    }
  }

  std::string key(std::string_view kind) const { return fmt::format("{}.{}", index_, kind); }

 private:
  Context& context_;
  int index_;
};

Request read_request(base::ByteReader& in) {
  Request it = Prepared::parse(std::string{in.string()}, "selection");
  it->is_compiled = in.flag();
  for (std::optional<Datum>& fixed : it->fixed) {
    if (in.flag()) fixed = Datum::text(in.string());
    it->wanted -= fixed ? 1U : 0U;
  }
  return it;
}

void write_request(base::ByteWriter& out, const Prepared& it) {
  out.string(it.selection.text);
  out.flag(it.is_compiled);
  for (const std::optional<Datum>& fixed : it.fixed) {
    out.flag(fixed.has_value());
    if (fixed) out.string(fixed->value.string(0));
  }
}

void write_position(base::ByteWriter& out, const std::optional<Datum>& position) {
  out.flag(position.has_value());
  if (!position) return;
  out.flag(position->value.holds_words());
  position->value.holds_words() ? out.signed_number(position->value.word(0))
                                : out.string(position->value.string(0));
}

std::optional<Datum> read_position(base::ByteReader& in) {
  if (!in.flag()) return std::nullopt;
  const bool is_word = in.flag();
  Datum position{{}, value::Column{is_word ? value::Layout::words : value::Layout::strings}};
  is_word ? position.value.push(in.signed_number()) : position.value.push(in.string());
  return position;
}

}  // namespace

void Opening::save() {
  Saver saver{context_, record_.index};
  context_.set(saver.key(Context::kScratchKind), {temporaries_.path()});
  context_.set(saver.key("functions"), {functions_.begin(), functions_.end()});
  context_.set(saver.key("store"),
               stored_in_.empty() ? Context::Entry{} : Context::Entry{stored_in_});
  saver.save("scope", [&](base::ByteWriter& out) {
    for (const store::Claim& claim : scope_.claims()) out.fixed(claim);
  });
  saver.save("compiled", [&](base::ByteWriter& out) {
    for (const auto& [index, request] : compiled_) {
      out.signed_number(index);
      write_request(out, *request);
    }
  });
  saver.save("selection", [&](base::ByteWriter& out) {
    if (!selected_) return;
    write_request(out, *selected_);
    out.number(width_);
    out.number(selected_values_.size());
    for (const Datum& value : selected_values_) out.string(value.value.string(0));
    out.number(current_.size());
    for (const auto& [variable, relation, is_temporary] : current_) {
      out.string(variable);
      out.number(relation.value);
      out.flag(is_temporary);
    }
    out.number(current_ids_.size());
    for (const value::Word id : current_ids_) out.signed_number(id);
    write_position(out, position_);
    out.number(position_ ? given_.size() : 0);
    for (auto it = given_.begin(); position_ && it != given_.end(); ++it) out.string(*it);
  });
}

void Opening::restore() {
  const Saver saver{context_, record_.index};
  for (const std::string& name : context_.get(saver.key("functions"))) functions_.insert(name);
  for (const std::string& name : context_.get(saver.key("store"))) stored_in_ = name;
  std::vector<store::Claim> claims;
  saver.restore("scope", [&](base::ByteReader& in) { claims.push_back(in.fixed<store::Claim>()); });
  scope_ = {record_.directory, context_.holder(), record_.number, std::move(claims)};
  saver.restore("compiled", [&](base::ByteReader& in) {
    const auto index = static_cast<int>(in.signed_number());
    compiled_[index] = read_request(in);
  });
  saver.restore("selection", [&](base::ByteReader& in) {
    selected_ = read_request(in);
    width_ = in.number();
    for (auto left = in.count(); left > 0; --left)
      selected_values_.push_back(Datum::text(in.string()));
    for (auto left = in.count(); left > 0; --left)
      current_.push_back({std::string{in.string()}, {in.number()}, in.flag()});
    for (auto left = in.count(); left > 0; --left) current_ids_.push_back(in.signed_number());
    position_ = read_position(in);
    for (auto left = in.count(); left > 0; --left) given_.emplace(in.string());
  });
}

}  // namespace reliquary::mrds
