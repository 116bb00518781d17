libreliquary_soda(3)

# NAME

libreliquary_soda - the SODA DBMS, for C

# SYNOPSIS

```
#include "sales.h"      /* from sodald --header */

static struct sales_variables v;

sales_open_ld("trade", &v);
v.no = 12;
if (soda_get(sales_set_customers) == SODA_OK) puts(v.who);
soda_close();
```

Link with *-lreliquary_soda*. _examples/trade/order.c_ is a whole program.

# THE HEADER

For the LD _NAME_, it has *struct* _NAME_*\_variables*; the constants _NAME_*\_set\_*_set_ and _NAME_*\_type\_*_record_; and the
function _NAME_*\_open_ld*. It includes _reliquary/soda.h_, which names the results.

[[ word, date, recno, result
:[ *int32_t*. A value of more than 24 bits is spill when it is moved to a field.
|  long
:  *int64_t*, of 48 bits. With decimals, both hold the digits: 12.50 is 1250.
|  real
:  *double*
|  text._n_
:  *char*[4_n_ + 1]: UTF-8, and then a zero
|  bits._n_
:  *int32_t*[], with 24 bits in each

Names are in lower case, and sets that share one have *\_s* and their number after it. A variable that has the name of a keyword, or of a macro such as *errno*, gets a *\_* after it.

# FUNCTIONS

_NAME_*\_open_ld*(_database_, _variables_)
	Returns 0, or a sum of SODA_NO_DESCRIPTION (it cannot be opened), SODA_WRONG_VERSION (its variables or sets have changed) and
	SODA_WRONG_NUMBER. It calls *soda_open*, which can also insist on one version. One LD is open at a time.

*soda_close*()
	A transaction that is still open is rolled back, here or at exit; here the result is then 29.

*soda_get*(_set_), *soda_next*, *soda_lookup*, *soda_put*, *soda_delete*, *soda_newset*, *soda_close_file*; *soda_create*(_set_, _type_)
	The operations of *soda*(7), which return its results.

*soda_begin*(), *soda_commit*(), *soda_abort*()
	A transaction, which belongs to its thread.

*soda_recno*(), *soda_message*()
	The recno of the last record read or put; why the last call that failed did.

*soda_in_spectrum*(_address_)
	Whether that variable or element has one of the values that it ought to.

*soda_on_log*(_procedure_, _context_)
	It is called as the log specifications say, with a *struct soda_event* that has the set, the operation and any record's columns, as text.
	Before a PUT it is called twice: with no record, and with the record as it will be. It must return, and can call only *soda_recno* and *soda_message*.

*soda_on_error*(_procedure_, _context_)
	It is called before an operation returns a result above 1, or GET returns 1. It may call anything, exit, or *longjmp*.

# NOTES

A change waits for another writer for *$RELIQUARY_WAIT* seconds, or else 30. A child that is forked after the first call cannot use the library.

# SEE ALSO

*soda*(7), *sodald*(1)
