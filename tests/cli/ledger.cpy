       01  LEDGER-ENTRY.
           05  MEMO            PIC X(10).
           05  ZONED           PIC S9(3).
           05  FRONT           PIC S9(3) SIGN LEADING.
           05  APART           PIC S9(3) SIGN TRAILING SEPARATE.
           05  FILLER          PIC X(2).
           05  AMOUNT          PIC S9(7)V99 COMP-3.
           05  WIDE            PIC S9(24) COMP-3.
           05  TINY            PIC S99 COMP.
           05  WHOLE           PIC S9(9) COMP.
           05  OWN             PIC S9(4) COMP-5.
           05  RATE            COMP-2.
           05  QUARTER         PIC 9(2) OCCURS 2 TIMES.
           05  ORIGIN          PIC X(3).
           05  BRANCH REDEFINES ORIGIN PIC 9(3).
