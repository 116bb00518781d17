local data 7/sales : algol
variables:
  v1 : no : word
  v2 : who : text.29
  v3 : owes : long.2
  v4 : order : word
  v5 : code : text.8
  v6 : price : long.2
  v7 : mængde : = quantity
  v8 : total : long.2
  v9 : least : word
record sets:
s1: customers = customers
  usage: get, next, put, create
  ident spec:
    no = cust_no
  fieldspec 1:
    no < cust_no
    who <-> cust_name
    owes <> balance
s2: orders = orders
  usage: get, put, create
  ident spec:
    order = order_no
  dspec:
    s4 < order_lines
  fieldspec 1:
    no <-> buyer
s3: items = items
  usage: get, put, create
  ident spec:
    code = item_code
  dspec:
    s5 < item_lines
  fieldspec 1:
    price <-> item_price
s4: lines_of_order (s2) = lines
  usage: next, put, create, delete
  mspec: of_item
    code <-> item_code
  fieldspec 1:
    mængde * <=> quantity
s5: big_sales (s3) = lines       <* the same records, from their other mother *>
  for which quantity >= v.least
  usage: next
  mspec: in_order
    order < order_no
  fieldspec 1:
    mængde < quantity
end 7
