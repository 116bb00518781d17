"""Types at idm-run through a pseudo-terminal, in a directory that has the database shop."""

import signal

from terminal import Terminal


def main() -> None:
    signal.alarm(120)
    idl = Terminal(["idm-run", "shop"], "idl> ")
    idl.type("retrieve (item.id)\n", "...> ")
    idl.say("where item.id < 3;", "2 tuples retrieved (")
    idl.say("retr\t (n = count(ite\t.na\t));", "1 tuple retrieved")
    idl.say("etrieve (x = 6 * 7);\x01r", "42")
    idl.say("help;", "item", "relation")
    idl.say("help item;", "attribute", "name")
    idl.say('retrieve (a = "日本", b = "x\\x{1b}");', "a     b", "日本  x\\")
    idl.say("retrieve (item.nmae);", "no attribute")

    idl.type("delete item\n", "...> ")
    idl.await_reading()
    idl.type("\x03", "cancelled", "idl> ")
    ranges = " ".join(f"range of v{n} is item" for n in range(30))
    product = " + ".join(f"v{n}.id" for n in range(30))
    idl.say(f"{ranges} retrieve (v0.id, v1.id, v2.id, v3.id);", "paged:", "81 tuples")
    idl.type(f"retrieve (x = 1234 + 1) retrieve (x = sum({product}));\n", "1235", "1 tuple")
    idl.type("\x03", "cancelled", "idl> ")
    idl.say("print item;", "3 tuples retrieved")
    idl.leave()

    again = Terminal(["idm-run", "shop"], "idl> ")
    again.say("\x1b[A", "3 tuples retrieved")
    again.leave()


main()
