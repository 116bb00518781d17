#include "table/subschema.h"

namespace reliquary::table {

void Subschema::encode(base::ByteWriter& out) const {
  out.string(name);
  out.number(parts.size());
  for (const Part& part : parts) {
    out.string(part.name);
    out.string(part.table);
    out.flag(part.may_add);
    out.flag(part.may_remove);
    out.number(part.members.size());
    for (const Member& member : part.members) {
      out.string(member.name);
      out.string(member.column);
      out.flag(member.may_read);
      out.flag(member.may_change);
    }
  }
  out.number(readers.size());
  for (const std::string& reader : readers) out.string(reader);
  out.string(creator);
  out.signed_number(created.time_since_epoch().count());
}

Subschema Subschema::decode(base::ByteReader& in) {
  const auto text = [&] { return std::string{in.string()}; };
  Subschema it{text()};
  for (auto left = in.count(); left > 0; --left) {
    Part& part = it.parts.emplace_back(Part{text(), text(), in.flag(), in.flag()});
    for (auto members = in.count(); members > 0; --members)
      part.members.push_back({text(), text(), in.flag(), in.flag()});
    if (part.members.empty()) base::ByteReader::malformed();
  }
  for (auto left = in.count(); left > 0; --left) it.readers.push_back(text());
  it.creator = text();
  it.created = base::Time{base::Microseconds{in.signed_number()}};
  return it;
}

}  // namespace reliquary::table
