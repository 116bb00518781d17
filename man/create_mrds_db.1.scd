create_mrds_db(1)

# NAME

create_mrds_db, cmdb - create an empty data base from an MRDS data model source

# SYNOPSIS

*create_mrds_db* _SOURCE_ [_DB_] [_OPTION_]...

# DESCRIPTION

Compiles _SOURCE_, whose *.cmdb* may be left off, into the data base _DB_, by
default of the same name. If the source has errors, all are reported, up to 100,
and nothing is created.

Each relation becomes a table that every other command can use. Its key is
unique, and its key attributes must have values.

# OPTIONS

*-force*, *-fc*; *-no_force*, *-nfc*
	Replace an existing data base that no one has open, or refuse to (the default).

*-list*, *-ls*; *-no_list*, *-nls*
	Write _NAME_*.list* in the working directory: the source, and then its errors
	or a description of each relation. The default is not to.

*-secure*; *-no_secure*
	Create it secured, or not (the default): see *secure_mrds_db*(1).

*-data_management_file*, *-dmf* [_MODES_]; *-vfile*, *-vf*
	The kind of file that Multics would have used. _MODES_ are *protection*,
	*concurrency* and *rollback*, with commas between and *^* before one that is off.
	They are kept and shown, and have no effect: every data base has all three.

*-temp_dir*, *-td* _DIR_
	Use _DIR_ in place of *$TMPDIR*.

# SOURCE

```
domain:     NAME DECLARATION [OPTION]..., ...;
attribute:  NAME DOMAIN, ...;
relation:   NAME (KEY* ... ATTRIBUTE ...), ...;
index:      RELATION (ATTRIBUTE ...), ...;
```

The statements come in this order, and *attribute* and *index* may be left out.
*dom*, *attr* and *rel* are short forms. Each domain is also an attribute. Each
attribute in the *index* statement gets an index of its own. Comments are between
*/\** and *\*/*.

A name is a letter and then letters, digits, *\_* and *-*; case matters. *dbc* and
*db_model* cannot name relations. The limits are those of *reliquary*(7), which
are higher than MRDS's; a key can be of any length.

A _DECLARATION_ is a PL/I scalar type, made of the words *fixed*, *float* or
*floating*, *binary* or *bin*, *decimal* or *dec*, *real*, *complex* or *cplx*,
*precision* or *prec*, *character* or *char*, *bit*, *varying* or *var*, *nonvarying*,
*aligned*, and *unaligned* or *unal*. Alignment is kept, and has no effect.

[[ *Type*
:[ *Default*
:[ *Most*
:[ *Held as*
|  fixed bin
:  17
:  71
:  an exact binary number
|  fixed dec
:  7
:  59
:  an exact decimal
|  float bin
:  27
:  63
:  a double; past 53 bits, 21 decimal digits
|  float dec
:  10
:  59
:  a floating decimal
|  char, bit
:  1
:  65,535
:  UTF-8 text; bits, written as *0110*

A fixed number can have a scale from -128 to 127. A complex one is written
*1.5-2i*. A varying string keeps its trailing blanks, though comparisons ignore
them.

A domain's options are these:

```
-check_procedure PATH    -check_proc   -chkp
-encode_procedure PATH   -encode_proc  -encp
-decode_procedure PATH   -decode_proc  -decp
-decode_declare DECLARATION   -decode_dcl   -decode_declaration
```

*-decode_declare* gives the type that users of MRDS see, in place of the one that
is stored. For the others, see PROCEDURES in *mrds*(7).

# EXAMPLE

```
domain:    number fixed bin (17), name char (24) varying;
attribute: tool_no number;
relation:  tool (tool_no* name);
index:     tool (name);
```

# SEE ALSO

*mrds*(7), *dbimport*(1), *idm-run*(1), *reliquary*(7)
