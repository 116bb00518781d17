idl(7)

# NAME

idl - the query language of the Britton Lee IDM, as idm-run takes it

# WORDS

Keywords are in any case, and are reserved only where they must be: an attribute
can be called *date* or *count*. Backquotes hold any name, with a backquote
inside written twice. Comments are between */\** and *\*/*. *is* can stand for *=*.

Numbers are integers (*12*) or exact decimals (*12.50*, *1e-9*). Bytes are *0x1f8b*.
Strings are in double or single quotes, and can span lines. In a string, a
backslash takes the meaning from a quote, a backslash or a pattern character;
*\\x{0d}* is the ASCII character of that code, and any other backslash is itself. A string that meets a date, time, bit string or complex
number is read as one.

# DATABASES

```
create database NAME [with ascii, demand = N [on "DISK"], disk = "DISK"]
open NAME
close
```

_NAME_ can be a path in quotes. The options are kept, and have no effect.

# RELATIONS

```
create RELATION (NAME = FORMAT, ...) [with logging]
destroy RELATION, ...
```

Every relation is logged, with the option or without.

[[ *i1 i2 i4 i8*
:[ Integers of so many bytes.
|  *f4 f8*
:  IEEE floats.
|  *cN* *ucN*
:  Up to N characters. Trailing blanks are dropped.
|  *vcN*
:  The same, but trailing blanks are kept.
|  *bcdN* *ubcdN*
:  Whole numbers of N digits. An even N is raised by one.
|  *bcdfltN* *ubcdfltN*
:  Floating decimals of N digits, raised likewise.
|  *decimal(P,S)*
:  P digits, of which S follow the point.
|  *binN*
:  Up to N bytes. Trailing zeros are dropped.
|  *ubinN*
:  N bytes, filled with zeros.
|  *date time timestamp*
:  As in ISO 8601, with no zone.

*i8*, *vc*, *decimal* and the dates and times were not in the IDM.

# INDEXES

```
create [unique] [clustered | nonclustered] index [on] RELATION (NAME, ...)
    [with delete_dups, recreate, fillfactor = N, skip = N]
destroy [clustered | nonclustered] index [on] RELATION (NAME, ...)
```

An index is clustered unless it says otherwise. A clustered index removes
duplicate tuples, now and later, with a warning. Creating one destroys the other
indexes that IDL made on the relation, unless *recreate* is given. It moves no
tuples: only *order by* promises an order.

A unique index refuses a statement that would leave two tuples with one key; or,
with *delete_dups*, removes the newer. Keys with a missing value never clash.
*fillfactor* and *skip* are kept, and have no effect.

# QUERIES

```
range of VARIABLE is RELATION [with minlocks]
retrieve [unique] [into RELATION] (TARGET, ...)
    [where QUALIFICATION] [order by KEY[:ascending | :descending], ...]
```

A relation's name is also a variable. *minlocks* has no effect, since readers
take no locks.

_VARIABLE_*.tid* is a tuple's id, which never changes; if the relation has its own
*tid*, put an underscore before it.

A _TARGET_ is _VARIABLE_*.*_NAME_, _VARIABLE_*.all*, or _NAME_ *=* _EXPRESSION_.
Duplicates stay unless *unique* is given. *order by* can also come before *where*.
Its _KEY_ is a target's name or an expression, and *:a* and *:d* will do.

A _QUALIFICATION_ is made of comparisons (*= != < <= > >=*), *and*, *or*, *not* and
parentheses. Text compares by code point, and trailing blanks do not count.

A string constant compared by *=* or *!=* is a pattern, in which *\** is any
characters, *?* is any one, and *[a-ex]* is one of those listed.

# CHANGES

```
append [to] RELATION (TARGET, ...) [where QUALIFICATION]
replace VARIABLE (TARGET, ...) [where QUALIFICATION]
delete VARIABLE [where QUALIFICATION]
```

Each sees the data as it was before the statement, and changes a tuple once
however often it qualifies. An attribute that *append* does not name is zero or
blank, or missing if it is a date or time.

A fraction stored as a whole number is truncated, and other decimals are
rounded, with ties to even. A number out of range, or text too long, is an
error. Text and numbers must be converted to each other explicitly.

```
begin transaction
end transaction
abort transaction
```

Outside these, each statement is a transaction. They nest: the last *end*
commits, and any *abort* undoes all. Only queries and changes are allowed inside.

# EXPRESSIONS

*+ - \* /* work on all numbers. Integers are worked in 64 bits, and overflow is an
error. Dividing whole numbers truncates. Decimals are exact, except that a
quotient with a fraction, and anything with a floating decimal, is rounded to 31
digits, or to as many as an operand has.

```
abs(X)  mod(X, Y)  concat(A, B)  substring(FIRST, LENGTH, A)
int1(X)  int2(X)  int4(X)  int8(X)  [fixed] string(LENGTH, X)
[fixed] bcd(DIGITS, X)  [fixed] bcdflt(DIGITS, X)  bcdfixed(DIGITS, SCALE, X)
```

A _LENGTH_ or _DIGITS_ of 0 means as many as are needed. *mod(*_X_*, 0)* is _X_.

# AGGREGATES

```
count | sum | avg | min | max | any | once [unique]
    (EXPRESSION [by EXPRESSION, ...] [where QUALIFICATION])
```

*countu*, *sumu* and *avgu* are short for the *unique* forms. *any* is 1 if there is
a value, and 0 if not. *once* is the only value, and an error unless there is
exactly one. *avg* of exact numbers is a decimal of 31 digits.

An aggregate is a query of its own, whose variables are not the outer ones. Only
its *by* list is shared. Over nothing it is zero or blank, also for a group that
its *where* empties.

A variable that is used outside aggregates only as their *by* expressions ranges
over groups. So the first of these gives a row for each branch, and the second a
row for each loan:

```
range of l is loan
retrieve (l.branch, days = sum(l.days by l.branch))
retrieve (l.loan_no, days = sum(l.days by l.branch))
```

# MISSING VALUES

An empty number in an imported file, for one, is missing. Arithmetic with a
missing value gives another. A comparison with one is neither true nor false, so
neither it nor its *not* qualifies a tuple. Aggregates skip them, and they sort
first.

The word *missing*, which was not in the IDM, stores one or tests for one:

```
replace l (days = missing) where l.days < 0
retrieve (l.all) where l.days = missing
```

# SEE ALSO

*idm-run*(1), *reliquary*(7)
