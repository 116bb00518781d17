// Turns what is said of a set into what is done for each of its record types.

#include <algorithm>
#include <numeric>

#include "soda/local_data.h"
#include "soda/tables.h"

namespace reliquary::soda {
namespace {

class Binder {
 public:
  explicit Binder(Member& member)
      : member_{member}, width_{table_for(*member.file, *member.record, "").columns.size()} {}

  void bind(const Set& set) {
    const Fields& own = member_.record->fields;
    bind(member_.restriction);
    for (Association it : set.ident) {
      if (it.form == Association::Form::value && bind(it.right, own)) member_.key.push_back(it);
    }
    for (const Association& it : set.fields) add(it, own, member_.inserts);
    // The number of repetitions must be known before the vectors are filled.
    std::ranges::stable_partition(member_.inserts, [](const Association& it) {
      return it.right.field->type.kind == Kind::rpg;
    });
    for (const Set::Mother& mother : set.mothers) {
      const Field* mref = member_.record->end_of(mother.mref->list, Kind::mref);
      if (mref == nullptr) continue;
      for (const Association& it : mother.associations) add(it, mref->parts, member_.key);
    }
    if ((set.log_after & kReading) != 0) need_all();
    std::ranges::sort(member_.columns);
    member_.columns.erase(std::ranges::unique(member_.columns).begin(), member_.columns.end());
  }

 private:
  static bool bind(Location& it, const Fields& fields) {
    it.field = find_field(fields, it.field->name);
    return it.field != nullptr;
  }

  void bind(Condition& it) {
    for (Condition& part : it.parts) bind(part);
    for (Condition::Term* term : {&it.left, &it.right}) {
      auto* location = std::get_if<Location>(term);
      if (location != nullptr && bind(*location, member_.record->fields)) need(*location->field);
    }
  }

  void add(Association it, const Fields& fields, Associations& inserts) {
    const bool is_there = it.form != Association::Form::recno && bind(it.right, fields);
    if (it.reads && (is_there || it.form != Association::Form::value)) member_.reads.push_back(it);
    if (!is_there) return;
    if (it.reads && it.form == Association::Form::value) need(*it.right.field);
    if (it.updates) member_.updates.push_back(it);
    if (it.inserts) inserts.push_back(it);
    if (it.takes_norm && !it.left.is_constant()) member_.norms.push_back(it.left);
  }

  void need(const Field& field) {
    if (field.status == Field::Status::reclength) need_all();
    add_columns(field, member_.columns);
  }

  void need_all() {
    member_.columns.resize(width_);
    std::iota(member_.columns.begin(), member_.columns.end(), 0);
  }

  Member& member_;
  std::size_t width_;
};

}  // namespace

void Set::bind_members() {
  for (Member& member : members) Binder{member}.bind(*this);
}

}  // namespace reliquary::soda
