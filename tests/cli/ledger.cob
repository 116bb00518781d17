      * Writes ledger.dat, for exchange.bats.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. LEDGER.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT LEDGER-FILE ASSIGN TO "ledger.dat"
               ORGANIZATION IS SEQUENTIAL.
       DATA DIVISION.
       FILE SECTION.
       FD  LEDGER-FILE.
           COPY "ledger.cpy".
       WORKING-STORAGE SECTION.
       01  N PIC S9(4).
       PROCEDURE DIVISION.
           OPEN OUTPUT LEDGER-FILE
           PERFORM VARYING N FROM -40 BY 1 UNTIL N > 40
               MOVE SPACES TO LEDGER-ENTRY
               MOVE "Paid in" TO MEMO
               MOVE N TO ZONED FRONT APART TINY
               COMPUTE AMOUNT = N * 1234.56
               COMPUTE WIDE = N * 1000000000000000000001
               COMPUTE WHOLE = N * 100003
               COMPUTE OWN = N * 7
               COMPUTE RATE = N / 4
               COMPUTE QUARTER (1) = N + 40
               COMPUTE QUARTER (2) = 40 - N
               COMPUTE BRANCH = N + 100
               WRITE LEDGER-ENTRY
           END-PERFORM
           CLOSE LEDGER-FILE
           STOP RUN.
