#!/usr/bin/env bats

# The worked examples of the IDM's manual that tests/unit/idl does not have, by section. Each
# figure is the manual's, or is worked out from its tables.

load common

RANGES='range of p is parts range of pr is products'

# Makes inventory.db once, with the two relations of section 2.1.5.
setup_file() {
  unset RELIQUARY_HOME
  cd "$BATS_FILE_TMPDIR" || return
  idm-run -e 'create database inventory open inventory
    create parts (name = c14, cost = i4, min_amt = i4, curr_amt = i4)
    create products (name = c14, part = c14, quan = i4)'
  printf '%s\n' name,cost,min_amt,curr_amt antenna,323,25,50 cabinet,2140,40,32 \
    'picture tube,8000,25,40' speaker,5225,25,20 'tape reel,327,30,22' transistor,50,225,325 |
    dbimport inventory parts
  printf '%s\n' name,part,quan TV,{transistor\,15,speaker\,2,cabinet\,1,antenna\,1} \
    'TV,picture tube,1' radio,{antenna\,1,cabinet\,1,transistor\,12,speaker\,1} \
    stereo,{transistor\,10,cabinet\,1,speaker\,4} 'tape recorder,'{'tape reel,2',transistor\,20} |
    dbimport inventory products
}

make_inventory() { copy_database "$BATS_FILE_TMPDIR/inventory.db" inventory.db; }

idl() { idm-run inventory --no-header --format csv -e "$RANGES" -e "$1"; }

# gives IDL ROW...: the statements succeed, and print just these rows, in this order.
gives() {
  local rows IFS=$'\n'
  rows=$(idl "$1")
  echo "$rows"
  [[ $rows == "${*:2}" ]]
}

# Option 14 makes the directory's owner the DBA, whoever host_users says that account is.
as_dba() { idm-run --no-header --format csv -e "set 14 open inventory $RANGES" -e "$1"; }

# Makes this account the user with that id.
become() { as_dba "replace host_users (uid = $1) where host_users.huid = $EUID"; }

denied() { fails 1 'permission denied' idl "$1"; }

# George (7) is one of the clerks (10), and Dave (8) and Bill (9) are in no group.
make_users() {
  make_inventory
  idl 'append to users (id = 7, name = "george", gid = 10, status = 1)
    append to users (id = 10, name = "clerks", gid = 10)
    append to users (id = 8, name = "dave") append to users (id = 9, name = "bill")'
}

@test "1.1.2 and 2.1.5: the parts of a radio, and of a TV" {
  make_inventory
  gives 'retrieve (p.cost, p.name) where p.name = pr.part and pr.name = "radio" order by name' \
    323,antenna 2140,cabinet 5225,speaker 50,transistor
  gives 'retrieve (pr.part, pr.quan) where pr.name = "TV" order by part' \
    antenna,1 cabinet,1 'picture tube,1' speaker,2 transistor,15
}

@test "2.1.3 and 3.11.3: a BCD attribute has an odd number of digits" {
  make_inventory
  gives 'create new (name = c25, salary = bcd8, address = c200)
    create floating (salary = bcdflt7) create whole (salary = ubcd7)
    append new (salary = 999999999) append floating (salary = 12345.678)
    append whole (salary = 9999999) retrieve (new.salary, f = floating.salary, w = whole.salary)' \
    999999999,12345.68,9999999
  fails 1 'out of range' idl 'append new (salary = 1000000000)'
  fails 1 'out of range' idl 'append whole (salary = 10000000)'
}

@test "2.1.6, 2.1.7 and 2.1.11: replace, delete and destroy database" {
  make_inventory
  gives 'replace pr (quan = 20) where pr.name = "TV" and pr.part = "transistor"
    retrieve (pr.name, pr.quan) where pr.part = "transistor" order by name' \
    TV,20 radio,12 stereo,10 'tape recorder,20'
  gives 'replace p (cost = p.cost + 10, curr_amt = p.curr_amt + 20) where p.name = "transistor"
    retrieve (p.all) where p.name = "transistor"' transistor,60,225,345
  gives 'replace p (curr_amt = p.curr_amt + 10) where p.name = pr.part and pr.name = "TV"
    retrieve (p.curr_amt) order by p.name' 60 42 50 30 22 355
  gives 'delete pr where pr.name = "radio" retrieve (n = count(pr.name))' 10
  idm-run -e 'destroy database inventory'
  [[ ! -e inventory.db ]]
}

@test "2.2.2: scalar aggregates in targets and in a qualification" {
  make_inventory
  gives 'retrieve (tot_amt = sum(p.curr_amt))' 489
  # Of the parts that are short, the speakers are worth most: 104500.
  gives 'retrieve (p.name, worth = p.cost * p.curr_amt) where p.cost > 500
    and p.cost * p.curr_amt > max(p.cost * p.curr_amt where p.curr_amt < p.min_amt)' \
    'picture tube,320000'
  gives 'retrieve (x = sum(p.cost where p.name = pr.part and pr.name = "TV"))' \
    $((323 + 2140 + 8000 + 5225 + 50))
}

@test "2.2.2: sums by group, and those above the average of the sums" {
  make_inventory
  gives 'retrieve (p.name, tot_cost = sum(p.cost * p.curr_amt by p.name)) order by name' \
    antenna,16150 cabinet,68480 'picture tube,320000' speaker,104500 'tape reel,7194' \
    transistor,16250
  # The four products cost 21663, 8288, 23540 and 1654, so the average is 13786.25.
  local total='sum(p.cost * pr.quan by pr.name where pr.part = p.name)'
  gives "retrieve (pr.name, tot_cost = $total) where $total > avg($total) order by name" \
    TV,21663 stereo,23540
}

@test "2.2.4 and 2.2.5: conversions and strings" {
  make_inventory
  gives 'retrieve (new_quan = string(10, pr.quan)) where pr.name = "stereo" order by new_quan' \
    1 10 4
  gives 'retrieve (newname = concat(pr.name, pr.part)) order by newname' \
    TV{antenna,cabinet,'picture tube',speaker,transistor} \
    radio{antenna,cabinet,speaker,transistor} stereo{cabinet,speaker,transistor} \
    'tape recorder'{'tape reel',transistor}
  gives 'retrieve (little = substring(2, 5, p.name)) order by p.name' \
    ntenn abine ictur peake 'ape r' ransi
  gives 'retrieve (x = concat("   ", "a")) where concat("   ", "a") = " a"' ' a'
}

@test "3.1: one stored command appends to two relations" {
  make_inventory
  # shellcheck disable=SC2016
  gives 'define add_product
      append to products (name = $1, part = $2, quan = $3) append to parts (name = $2)
    end define
    execute add_product "clock", "gear", 3
    execute add_product "clock", "box", 1
    execute add_product "clock", "hand", 2
    retrieve (p.all, pr.quan) where p.name = pr.part and pr.name = "clock" order by quan' \
    box,0,0,0,1 hand,0,0,0,2 gear,0,0,0,3
}

@test "3.3: the stockroom cannot issue parts in the middle of the buyer's transaction" {
  make_inventory
  local issue='replace p (curr_amt = p.curr_amt - 10) where p.name = "cabinet"'
  idl 'create needs (name = c14, cost = i4, amount = i4)'
  start_idm_run inventory
  send "$RANGES begin transaction retrieve (p.name) where p.curr_amt < p.min_amt"
  fails 75 "$WRITER" idm-run inventory --wait 0 -e "$RANGES $issue"
  send 'append to needs (p.name, p.cost, amount = p.cost * (p.min_amt - p.curr_amt))
    where p.curr_amt < p.min_amt and p.cost * (p.min_amt - p.curr_amt) >= 10000 end transaction'
  stop_idm_run
  gives "$issue retrieve (needs.all) order by name" \
    cabinet,2140,$((2140 * 8)) speaker,5225,$((5225 * 5))
}

@test "3.3.1: an order of ten TVs passes the credit line, and is aborted" {
  make_inventory
  local account='retrieve (c.name, c.bal, c.cr_line) where c.name = "Stereo City"'
  idl 'create customers (name = c20, bal = i4, cr_line = i4)
    append customers (name = "Stereo City", bal = 440000, cr_line = 450000)'
  gives "range of c is customers begin transaction
    replace p (curr_amt = p.curr_amt - 10 * pr.quan) where p.name = pr.part and pr.name = 'TV'
    retrieve (p.all) where p.curr_amt < 0 and p.name = pr.part and pr.name = 'TV'
    retrieve (stock = sum(p.curr_amt))
    replace c (bal = c.bal + sum(p.cost * pr.quan * 10 where pr.name = 'TV' and p.name = pr.part))
      where c.name = 'Stereo City'
    $account abort transaction $account retrieve (stock = sum(p.curr_amt))" \
    $((489 - 10 * 20)) 'Stereo City,656630,450000' 'Stereo City,440000,450000' 489
}

@test "3.5.2.2: three accounts are one user, and with none listed everyone is the DBA" {
  make_users
  gives 'append to host_users (hid = 124, huid = 1212, uid = 7)
    append to host_users (hid = 312, huid = 25, uid = 7)
    append to host_users (hid = 515, huid = 464, uid = 7)
    range of h is host_users
    retrieve (h.hid, h.huid) where h.uid = users.id and users.name = "george" order by hid' \
    124,1212 312,25 515,464
  gives 'retrieve (administrator = dba, user = userid)' 1,1
  become 7
  gives 'retrieve (administrator = dba, user = userid)' 1,7
  as_dba 'delete host_users'
  gives 'retrieve (administrator = dba, user = userid)' 1,1
}

@test "3.5.2.3: rights go to users and groups, on relations and attributes" {
  make_users
  idl 'create employee (name = c9, salary = i4) append employee (name = "a", salary = 24000)
    permit read of parts to george permit write of parts to george
    deny write of parts (cost) to george permit read of employee (salary) to clerks'
  become 7
  gives 'replace p (min_amt = 1) retrieve (a = sum(p.cost), b = sum(p.min_amt))' 16065,6
  denied 'replace p (cost = 1)'
  gives 'retrieve (employee.salary)' 24000
  denied 'retrieve (employee.name)'
  become 8
  denied 'retrieve (p.name)'
  denied 'retrieve (employee.salary)'
}

@test "3.5.2.3: a group is allowed to create databases" {
  idm-run -e 'open system append users (id = 20, name = "dbas", gid = 20)' \
    -e 'append users (id = 2, name = "ann", gid = 20)' \
    -e "replace host_users (uid = 2) where host_users.huid = $EUID"
  fails 1 'permission denied' idm-run -e 'open system create database demo'
  [[ ! -e demo.db ]]
  idm-run -e 'set 14 open system permit create database to dbas'
  [[ $(idm-run --no-header -e 'open system create database demo open demo' \
    -e 'retrieve (x = 1) where userid = dba') == 1 ]]
}

@test "3.5.2.4: write on a whole view allows append and delete through it" {
  make_users
  idl 'create view names (p.name) permit all of names to george'
  become 7
  gives 'append names (name = "knob") delete names where names.name = "t*"
    retrieve (n = count(names.name))' 5
  denied 'delete p'
}

@test "3.6.1.2: the selectivity of the colours is 2" {
  make_inventory
  idl 'create painted (partno = i2, type = c1, color = c6)'
  printf '%s\n' partno,type,color 123,A,white 234,B,white 542,C,black 679,B,green 768,B,black \
    470,A,yellow 441,C,green 451,D,green | dbimport inventory painted
  gives 'range of p is painted retrieve (a = avg(count(p.color by p.color)),
    b = avg(count(p.color by p.color, p.type)))' 2,1
}

@test "3.11.2.2: the bytes of six BCD numbers" {
  make_inventory
  gives 'retrieve (a = binary(bcd(0, "123")), b = binary(bcdflt(0, "-1234")),
    c = binary(bcdflt(0, "12.34")), d = binary(bcdflt(0, "-.0006")),
    e = binary(bcdflt(0, ".0006")), f = binary(bcd(0, "9000")))' \
    402123,c0312340,40112340,bfc6,3fc6,4039
}

@test "7.5.3: a description is replaced only under the same key, of two characters" {
  make_inventory
  gives 'create view myparts (p.all) where p.cost < 20
    associate myparts "first", "V" associate myparts "second", "V" associate myparts "x", "I12"
    range of d is descriptions retrieve (d.key, d.text) where d.relid = rel_id("myparts")
    order by key' I1,x V,second
}

@test "3.6.3, 7.5.10, 7.5.26 and 7.5.41: every way to ask for space is taken" {
  idm-run -e 'open system create database inventory with demand = 12500 on "disk2"
    create database a with demand = 7500, disk = "disk1" create database b with disk = "disk1"
    create database c with disk = "disk1", demand = 7500 create database db with demand = 1000
    create database test with demand = 2500 on "diska", demand = 2500 on "diskb"
    extend database test with demand = -2000
    extend database db with demand = -3500 on "diska" on "diskb", demand = -1500 on "diskc"
    open inventory sync close'
  [[ $(echo ./*.db) == './a.db ./b.db ./c.db ./db.db ./inventory.db ./system.db ./test.db' ]]
}

@test "7.5.13 and 7.5.37: a view of the TV's parts follows a rise of a tenth" {
  make_inventory
  gives 'create view mine (p.name, p.cost, pr.quan) where pr.name = "TV" and pr.part = p.name
    replace p (cost = p.cost + p.cost / 10) where p.name = pr.part and pr.name = "TV"
    retrieve (mine.all) order by name' \
    antenna,355,1 cabinet,2354,1 'picture tube,8800,1' speaker,5747,2 transistor,55,15
  gives 'replace p (name = "electronic") where p.name = "t*"
    retrieve (p.cost) where p.name = "electronic" order by cost' 55 327
}

@test "7.5.16 and 7.5.33: the order of permit and deny decides" {
  make_users
  idl 'permit read of parts deny read of parts to george, bill
    permit read of products to dave deny read of products
    define getsum retrieve (x = sum(p.cost)) end define deny execute of getsum
    permit execute of getsum to clerks permit execute of getsum to dave'
  become 8
  gives 'retrieve (n = count(p.name)) execute getsum' 6 16065
  denied 'retrieve (pr.name)'
  as_dba 'permit read of products to dave'
  gives 'retrieve (n = count(pr.name))' 14
  become 7
  denied 'retrieve (p.name)'
  gives 'execute getsum' 16065
  become 9
  denied 'retrieve (p.name)'
  denied 'execute getsum'
}

@test "7.5.17 and 7.5.33: another's relation is named with its owner, even in a destroy" {
  make_users
  idl 'permit create'
  become 9
  idl 'create products (a = i4) append products (a = 5) permit read of products
    create temp1 (a = i4)'
  become 8
  gives 'create temp2 (a = i4) range of b is products:bill retrieve (b.a)' 5
  become 1
  gives 'range of r is relation range of u is users
    destroy (name = concat(r.name, concat(":", u.name))) where r.name = "temp*" and r.owner = u.id
    retrieve (r.name, r.owner) where r.type = "U" order by name, owner' \
    parts,1 products,1 products,9
}
