command(idm-run idl)
