      *> Enters the orders on standard input, each as one transaction.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. ENTER-ORDERS.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       COPY "reliquary/image.cpy".
       01  BASE                PIC X(10) VALUE "  ORDERS;".
       01  PASS-WORD           PIC X(8)  VALUE "CLERK;".
       01  PRODUCT-SET         PIC X(16) VALUE "PRODUCT;".
       01  SALES-SET           PIC X(16) VALUE "SALES;".
       01  PRODUCT-LIST        PIC X(20) VALUE "PRICE,STOCK,SOLD;".
       01  LABEL-BYTES         PIC S9(4) COMP VALUE -28.
       01  QUARTER             PIC 9.
       01  SHOWN               PIC Z(4)9.99.
       01  ORDER-LINE.
           05  ORDER-ACCOUNT   PIC 9(4).
           05  FILLER          PIC X.
           05  ORDER-SKU       PIC X(8).
           05  FILLER          PIC X.
           05  ORDER-DAY.
               10  FILLER      PIC X(4).
               10  ORDER-MONTH PIC 99.
               10  FILLER      PIC XX.
           05  FILLER          PIC X.
           05  ORDER-QUANTITY  PIC 9(3).
           05  FILLER          PIC XX.
       01  PRODUCT.
           05  PRICE           PIC S9(5)V99 COMP-3.
           05  STOCK           PIC S9(4) COMP.
           05  SOLD            PIC S9(4) COMP OCCURS 4.
       01  SALE.
           05  ACCOUNT         PIC S9(9) COMP.
           05  SKU             PIC X(8).
           05  SOLD-ON         PIC X(8).
           05  QUANTITY        PIC S9(4) COMP.
           05  AMOUNT          PIC S9(9)V99 COMP-3.
       01  LOCKS.
           05  FILLER          PIC S9(4) COMP VALUE 2.
           05  FILLER          PIC S9(4) COMP VALUE 22.
           05  FILLER          PIC X(16) VALUE "PRODUCT".
           05  FILLER          PIC X(16) VALUE "SKU".
           05  FILLER          PIC XX    VALUE "= ".
           05  LOCKED-SKU      PIC X(8).
           05  FILLER          PIC S9(4) COMP VALUE 20.
           05  FILLER          PIC X(16) VALUE "SALES".
           05  FILLER          PIC X(16) VALUE "ACCOUNT".
           05  FILLER          PIC XX    VALUE "= ".
           05  LOCKED-ACCOUNT  PIC S9(9) COMP.

       PROCEDURE DIVISION.
           CALL "DBOPEN" USING BASE PASS-WORD DB-MODE-1 DB-STATUS
           PERFORM CHECK-STATUS
           ACCEPT ORDER-LINE
           PERFORM UNTIL ORDER-LINE = SPACES
               PERFORM ENTER-ORDER
               MOVE SPACES TO ORDER-LINE
               ACCEPT ORDER-LINE
           END-PERFORM
           CALL "DBCLOSE" USING BASE DB-DUMMY DB-MODE-1 DB-STATUS
           STOP RUN.

       ENTER-ORDER.
           MOVE ORDER-SKU TO LOCKED-SKU SKU
           MOVE ORDER-ACCOUNT TO LOCKED-ACCOUNT ACCOUNT
           CALL "DBLOCK" USING BASE LOCKS DB-MODE-5 DB-STATUS
           PERFORM CHECK-STATUS
           CALL "DBXBEGIN" USING BASE ORDER-LINE DB-MODE-1 DB-STATUS
               LABEL-BYTES
           CALL "DBGET" USING BASE PRODUCT-SET DB-MODE-7 DB-STATUS
               PRODUCT-LIST PRODUCT SKU
           IF DB-OK PERFORM TAKE-FROM-STOCK END-IF
           IF DB-OK PERFORM ADD-SALE END-IF
           IF DB-OK
               MOVE AMOUNT TO SHOWN
               DISPLAY ORDER-LINE SHOWN
               CALL "DBXEND" USING BASE DB-DUMMY DB-MODE-1 DB-STATUS
                   DB-NO-TEXT
           ELSE
               CALL "DBERROR" USING DB-STATUS DB-MESSAGE
                   DB-MESSAGE-LENGTH
               DISPLAY ORDER-LINE DB-MESSAGE (1:DB-MESSAGE-LENGTH)
               CALL "DBXUNDO" USING BASE DB-DUMMY DB-MODE-1 DB-STATUS
                   DB-NO-TEXT
           END-IF
           PERFORM CHECK-STATUS
           CALL "DBUNLOCK" USING BASE DB-DUMMY DB-MODE-1 DB-STATUS.

       TAKE-FROM-STOCK.
           SUBTRACT ORDER-QUANTITY FROM STOCK
           COMPUTE QUARTER = (ORDER-MONTH + 2) / 3
           ADD ORDER-QUANTITY TO SOLD (QUARTER)
           CALL "DBUPDATE" USING BASE PRODUCT-SET DB-MODE-1 DB-STATUS
               DB-SAME-ITEMS PRODUCT.

       ADD-SALE.
           MOVE ORDER-DAY TO SOLD-ON
           MOVE ORDER-QUANTITY TO QUANTITY
           COMPUTE AMOUNT = PRICE * QUANTITY
           CALL "DBPUT" USING BASE SALES-SET DB-MODE-1 DB-STATUS
               DB-ALL-ITEMS SALE.

       CHECK-STATUS.
           IF NOT DB-OK
               CALL "DBEXPLAIN" USING DB-STATUS
               STOP RUN RETURNING 1
           END-IF.
