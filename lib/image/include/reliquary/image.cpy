      *> Parameters for TurboIMAGE's intrinsics, in fixed or free form.
      *> See libreliquary_image(3).
       01  DB-STATUS.
           05  DB-CONDITION        PIC S9(4) COMP.
               88  DB-OK               VALUE 0.
               88  DB-START-OF-SET     VALUE 10.
               88  DB-END-OF-SET       VALUE 11.
               88  DB-START-OF-CHAIN   VALUE 14.
               88  DB-END-OF-CHAIN     VALUE 15.
               88  DB-SET-FULL         VALUE 16.
               88  DB-NO-ENTRY         VALUE 17.
               88  DB-LOCKED           VALUE 20 THRU 25.
               88  DB-DUPLICATE-KEY    VALUE 43.
               88  DB-HEADS-CHAIN      VALUE 44.
               88  DB-NO-CHAIN-HEAD    VALUE 101 THRU 116.
           05  DB-LENGTH           PIC S9(4) COMP.
           05  DB-RECORD           PIC S9(9) COMP.
           05  DB-COUNT            PIC S9(9) COMP.
           05  DB-PREVIOUS         PIC S9(9) COMP.
           05  DB-NEXT             PIC S9(9) COMP.
       01  DB-MODE-1               PIC S9(4) COMP VALUE 1.
       01  DB-MODE-2               PIC S9(4) COMP VALUE 2.
       01  DB-MODE-3               PIC S9(4) COMP VALUE 3.
       01  DB-MODE-4               PIC S9(4) COMP VALUE 4.
       01  DB-MODE-5               PIC S9(4) COMP VALUE 5.
       01  DB-MODE-6               PIC S9(4) COMP VALUE 6.
       01  DB-MODE-7               PIC S9(4) COMP VALUE 7.
       01  DB-MODE-8               PIC S9(4) COMP VALUE 8.
       01  DB-ALL-ITEMS            PIC XX VALUE "@;".
       01  DB-SAME-ITEMS           PIC XX VALUE "*;".
       01  DB-NO-ITEMS             PIC XX VALUE "; ".
       01  DB-NO-TEXT              PIC S9(4) COMP VALUE 0.
       01  DB-DUMMY                PIC S9(4) COMP VALUE 0.
       01  DB-MESSAGE              PIC X(72).
       01  DB-MESSAGE-LENGTH       PIC S9(4) COMP.
