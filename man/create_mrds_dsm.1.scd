create_mrds_dsm(1)

# NAME

create_mrds_dsm, cmdsm - create a submodel, a view of part of an MRDS data base

# SYNOPSIS

*create_mrds_dsm* _SOURCE_ _DB_ [_OPTION_]...

# DESCRIPTION

Compiles _SOURCE_, whose *.cmdsm* may be left off, into the submodel
_NAME_*.dsm* in the working directory. If the source has errors, all are
reported, and nothing is created. A submodel's path can be given to any command
in place of a data base's.

Such a file names its data base by absolute path. An installed submodel is kept
inside the data base instead, so it is logged, dumped and restored with it. Its
path is _DB_*.db/secure.submodels/*_NAME_*.dsm*, though no such file exists; a
symbolic link to that path works.

# OPTIONS

*-install*, *-ins*; *-no_install*, *-nins*
	Install it, which only the DBA may; or do not (the default).

*-acl* _USER_|*@*_GROUP_
	With *-install*: let only this Unix user or group, and the DBA, open it. It
	can be repeated. Without it, anyone may.

*-force*, *-fc*; *-no_force*, *-nfc*
	Replace a submodel of that name without asking; or ask (the default).

*-list*, *-ls*; *-no_list*, *-nls*
	Write _NAME_*.list*: the source, and then its errors or a description. The
	default is not to.

# SOURCE

```
relation:          [NAME =] RELATION ([NAME =] ATTRIBUTE ...), ...;
relation access:   NAME (MODES) [with attribute access (MODES)], ...;
attribute access:  NAME [in NAME] (MODES), ...;
default relation access:   (MODES);
default attribute access:  (MODES);
```

Statements come in any order, and all but the defaults can be repeated.
*rel_acc* and *attr_acc* are short forms. Comments are between */\** and *\*/*.
A name that another language made can be put in double quotes.

A submodel can rename, reorder and leave out relations and attributes. Through a
relation that lacks some of the model's attributes, tuples cannot be stored or
deleted.

Access counts only while the data base is secured. A relation's modes are
*append_tuple* (*a*) and *delete_tuple* (*d*), and an attribute's are
*read_attr* (*r*) and *modify_attr* (*m*); or else *null* (*n*). The most
particular statement decides. With none, a relation has *null* and an attribute
*read_attr*. *append_tuple* needs *read_attr* on the key.

# EXAMPLE

```
relation:          item = part (no = part_no  color), stock (part_no bin_no);
relation access:   stock (append_tuple, delete_tuple);
attribute access:  color (read_attr, modify_attr);
```

# SEE ALSO

*display_mrds_dsm*(1), *secure_mrds_db*(1), *mrds*(7)
