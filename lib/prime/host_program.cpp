#include "prime/host_program.h"

#include <algorithm>

namespace reliquary::prime {

using base::Error;
using base::Fault;

HostProgram::HostProgram(base::Source& source, Language language,
                         std::optional<base::Path> directory, table::Options options)
    : name_{source.name()},
      language_{language},
      directory_{std::move(directory)},
      options_{std::move(options)} {
  const std::string text = source.read_all();
  for (std::size_t at = 0; at < text.size(); at += lines.back().size() + 1)
    lines.push_back(text.substr(at, text.find('\n', at) - at));
}

bool HostProgram::attempt(std::size_t first,
                          const std::function<std::optional<std::string>(std::size_t)>& code,
                          const std::function<void(Words&)>& read) {
  base::Source source{name_, [&, at = first]() mutable {
                        const auto line = at < lines.size() ? code(at++) : std::nullopt;
                        return line ? *line + '\n' : "";
                      }};
  source.count_from(first + 1);
  Words words{source};
  try {
    read(words);
    return true;
  } catch (const Error& error) {
    if (error.fault() == Fault::busy) throw;
    errors.add(error);
    return false;
  }
}

void HostProgram::declare(Words& words) {
  const auto [name, schema] = read_heading(words);
  Invoked it = base::at_place(name.place, [&, &name = name, &schema = schema] {
    return Invoked::open(directory_ ? *directory_ : locate_schema(schema.text), name.text,
                         options_);
  });
  it.subschema.schema = schema.text;
  if (it.subschema.language != language_)
    throw Error{Fault::refused, "{} is a {} subschema", name.text, name_of(it.subschema.language)}
        .at(name.place);
  if (invoked_ &&
      (invoked_->subschema.name != it.subschema.name || invoked_->subschema.schema != schema.text))
    throw Error{Fault::refused, "a program uses one subschema, and this one has {}",
                invoked_->subschema.name}
        .at(name.place);
  invoked_ = std::move(it);
}

HostProgram::Call HostProgram::read_call(Words& words) const {
  if (!invoked_)
    throw Error{Fault::syntax,
                "DML needs SUBSCHEMA name OF SCHEMA name among the declarations before it"}
        .at(words.peek().place);
  const Subschema& subschema = invoked_->subschema;
  words.take_history();
  Call call{read_statement(words, invoked_->schema, subschema)};
  if (const auto& name = call.statement.absent)
    throw Error{Fault::not_found, "{} is not in the subschema {}", name->text, subschema.name}.at(
        name->place);
  std::vector<Token> tokens = words.take_history();
  call.remark = spell(tokens);
  tokens.erase(std::ranges::find_if(tokens, [](const Token& it) { return it.is("ON"); }),
               tokens.end());
  call.text =
      fmt::format("{} {} {} {}", subschema.schema, subschema.name, subschema.stamp, spell(tokens));
  for (const Trap& trap : call.statement.traps)
    call.text += fmt::format(" ON ERROR {} CONTINUE", fmt::join(trap.statuses, " "));
  return call;
}

std::string HostProgram::finish(std::string_view advice) {
  errors.raise("nothing was created");
  if (!invoked_)
    throw Error{Fault::syntax, "{} declares no subschema", name_}.advise(std::string{advice});
  return std::move(output);
}

}  // namespace reliquary::prime
