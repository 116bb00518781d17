layer(machine
  SOURCES accounting.cpp clock.cpp context.cpp copy.cpp databases.cpp definitions.cpp
          dictionary.cpp dictionary_of_system.cpp encodings.cpp executor.cpp files.cpp formats.cpp
          functions.cpp help.cpp literals.cpp logins.cpp lookup.cpp media.cpp options.cpp
          protection.cpp remote.cpp retrieval.cpp scope.cpp scope_plan.cpp scope_sources.cpp
          session.cpp session_transfers.cpp settings.cpp stored.cpp stored_tree.cpp
          system_database.cpp tape.cpp transact.cpp translation.cpp updates.cpp usage.cpp
          channel/channel.cpp channel/host.cpp channel/lines.cpp channel/packets.cpp
          server/clerk.cpp server/confinement.cpp server/connection.cpp server/family.cpp
          server/frames.cpp server/server.cpp
          wire/command_reader.cpp wire/command_writer.cpp wire/constants.cpp
          wire/representation.cpp wire/results.cpp wire/stream.cpp wire/tokens.cpp
          wire/tree_reader.cpp wire/tree_writer.cpp wire/tuples.cpp
  USES backup exchange query table)
