layer(value
  SOURCES charset.cpp form.cpp column.cpp convert.cpp decimal.cpp decimal_arithmetic.cpp key.cpp number.cpp sort.cpp
          text_form.cpp type.cpp
          scaled.cpp type_name.cpp
  USES base)
