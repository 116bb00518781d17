layer(machine
  SOURCES context.cpp databases.cpp definitions.cpp dictionary.cpp dictionary_of_system.cpp
          encodings.cpp formats.cpp functions.cpp help.cpp literals.cpp lookup.cpp options.cpp
          protection.cpp retrieval.cpp scope.cpp scope_plan.cpp scope_sources.cpp session.cpp
          settings.cpp stored.cpp stored_tree.cpp transact.cpp translation.cpp updates.cpp
  USES backup exchange query table)
