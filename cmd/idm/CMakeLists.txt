command(idm-run idl)
target_sources(idm-run PRIVATE runner.cpp)
