/* Gives a raise to everyone who earns less than the average of their department, and lists them.
   See idlc(1). */

#include <stdio.h>
#include <stdlib.h>

$ range of e is employee

int main(int argc, char** argv) {
  $ int percent, number;
  $ char name[81];
  $ double before, after;

  if (argc != 2) {
    fprintf(stderr, "usage: raise PERCENT\n");
    return 2;
  }
  percent = atoi(argv[1]);

  $ open payroll
  $ begin transaction
  $ program raises
  $ retrieve (number = e.number, name = e.name, before = e.salary) order by name
  $   where e.salary < avg(e.salary by e.department)
  $ {
    $ replace e (salary = e.salary + e.salary * percent / 100) where e.number = number
    $ retrieve (after = e.salary) where e.number = number
    printf("%-12s %9.2f %9.2f\n", name, before, after);
  $ }
  $ end transaction
  return 0;
}
