#include "support/idl.h"

// The kinds of statement that section 7 of the manual illustrates, on data of our own.

namespace reliquary::testing {
namespace {

constexpr std::string_view kSetup = R"(
  create parts (name = c20, number = i2, cost = bcd8) create uses (product = c9, part = c20)
  create staff (name = c9, pay = i4, hours = i2, dept = i2, kids = i2)
  append parts (name = "tube", number = 1, cost = 100)
  append parts (name = "knob", number = 2, cost = 15)
  append parts (name = "tire", number = 30, cost = 200)
  append uses (product = "TV", part = "tube") append uses (product = "TV", part = "knob")
  append staff (name = "porter", pay = 10000, hours = 2, dept = 1, kids = 14)
  append staff (name = "clerk", pay = 20000, hours = 3, dept = 1, kids = 2)
  append staff (name = "cook", pay = 36000, hours = 4, dept = 2)
  range of p is parts range of u is uses range of s is staff range of r is relation)";

TEST_CASE_METHOD(NewIdl, "statements do as the reference section says", "[idl]") {
  const std::vector<std::pair<std::string, Texts>> cases{
      {"retrieve (x = s.pay * s.hours)", {"144000", "20000", "60000"}},
      {"delete s where s.pay > avg(s.pay) retrieve (s.name)", {"clerk", "porter"}},
      {"retrieve (a = min(s.name), b = sum(s.pay by s.dept))", {"clerk|30000", "clerk|36000"}},
      {"replace s (kids = mod(s.kids, 12)) retrieve (s.kids)", {"0", "2", "2"}},
      {"retrieve (x = substring(3, 2, s.name))", {"er", "ok", "rt"}},
      {"retrieve (a = rel_name(999), b = rel_id('none'), c = att_name(99, 1))", {"|0|"}},
      {"append parts (name = u.product) retrieve (p.all) where p.cost = 0", {"TV|0|0", "TV|0|0"}},
      {"replace p (cost = p.cost + p.cost / 10) where p.name = u.part retrieve (p.cost)",
       {"110", "16", "200"}},
      {"delete p where p.name = u.part and u.product = 'TV' retrieve (p.name)", {"tire"}},
      {"range of t is none range of t is uses retrieve (t.part)", {"knob", "tube"}},
      {"define add append parts (number = $n) retrieve (count = count(p.number where p.number = "
       "$n)) "
       "end define add 1; execute add with n = 1",
       {"2", "3"}},
      {"define give replace s (pay = $amount) where s.name = $name end define "
       "execute give with name = 'c*', amount = 44 retrieve (x = sum(s.pay))",
       {"10088"}},
      {"define three retrieve (a = $1, b = $2, c = $10) end define three 1, 2, 3", {"1|3|2"}},
      {"create clustered index on parts (name, number) with fillfactor = 40 "
       "create unique nonclustered index on parts (number) retrieve (indices.indid)",
       {"0", "1"}},
      {"associate p.number 'a', 'I1' associate parts 'b' associate parts; "
       "retrieve (descriptions.attid, descriptions.key)",
       {"2|I1"}},
      {"destroy (r.name) where r.owner = userid retrieve unique (r.type)", {"S"}},
      {"range of t is transact audit (x = rel_name(t.relid)) where t.date > getdate - 2 and "
       "t.relid = rel_id('uses')",
       {"uses", "uses"}}};
  const auto& each = cases.at(GENERATE_REF(range(std::size_t{0}, cases.size())));
  run(kSetup);
  CAPTURE(each.first);
  CHECK(set(each.first) == each.second);
}

}  // namespace
}  // namespace reliquary::testing
