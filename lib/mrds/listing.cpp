#include "mrds/listing.h"

#include "base/process.h"
#include "base/time.h"

namespace reliquary::mrds {
namespace {

/// The options of a domain, each as " -name value".
std::string options_of(const Domain& domain) {
  std::string text;
  const auto add = [&](std::string_view option, const std::string& value) {
    if (!value.empty()) text += fmt::format(" -{} {}", option, value);
  };
  add("check_proc", domain.check_procedure);
  add("encode_proc", domain.encode_procedure);
  add("decode_proc", domain.decode_procedure);
  add("decode_dcl", domain.decode_declaration ? domain.decode_declaration->text() : "");
  return text;
}

std::string_view role_of(const Relation::Member& member) {
  if (member.is_key) return member.is_indexed ? "Key Index" : "Key";
  return member.is_indexed ? "Data Index" : "Data";
}

}  // namespace

std::string domains_as_source(const Model& model) {
  std::vector<std::string> domains;
  for (const Domain& domain : model.domains)
    domains.push_back(
        fmt::format("{} {}{}", domain.name, domain.declaration.text(), options_of(domain)));
  std::vector<std::string> attributes;
  for (const auto& [name, domain] : std::span{model.attributes}.subspan(model.domains.size())) {
    attributes.push_back(fmt::format("{} {}", name, model.domains[domain].name));
  }
  std::string text = fmt::format("domain: {};", fmt::join(domains, ", "));
  if (!attributes.empty()) text += fmt::format(" attribute: {};", fmt::join(attributes, ", "));
  return text;
}

std::string list_source(base::Source& source, const base::Path& database) {
  std::string text = fmt::format(
      "CREATE_MRDS_DB LISTING FOR {}\nCreated by:      {}\nCreated on:      {}\nData base path:  "
      "{}\n\n",
      source.name(), base::user_name(),
      base::format_local(std::chrono::floor<std::chrono::seconds>(base::now())), database.native());
  while (const auto line = source.next_line())
    text += fmt::format("{:6}  {}\n", line->number, line->text);
  return text + '\n';
}

std::string list_model(const Model& model) {
  std::string text = fmt::format(
      "NO ERRORS\n\nTotal Domains:     {}\nTotal Attributes:  {}\nTotal Relations:   {}\n",
      model.domains.size(), model.attributes.size(), model.relations.size());
  for (const Relation& relation : model.relations) {
    text += fmt::format("\nRELATION NAME:  {}\n  Number attributes:  {}\n", relation.name,
                        relation.members.size());
    for (const Relation::Member& member : relation.members) {
      const Attribute& attribute = model.attributes[member.attribute];
      const Domain& domain = model.domains[attribute.domain];
      text +=
          fmt::format("\n  Name:  {}\n  Type:  {}\n  Domain_info:\n    name: {}\n    dcl:  {}{}\n",
                      attribute.name, role_of(member), domain.name, domain.declaration.text(),
                      options_of(domain));
    }
  }
  return text;
}

}  // namespace reliquary::mrds
