layer(machine
  SOURCES definitions.cpp formats.cpp functions.cpp literals.cpp lookup.cpp retrieval.cpp
          scope.cpp scope_plan.cpp session.cpp translation.cpp updates.cpp
  USES exchange query table)
