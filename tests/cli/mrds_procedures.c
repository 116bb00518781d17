/* Procedures for the tests: colors are stored as their numbers, and weights must be positive. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char* const colors[] = {"red", "green", "blue"};

int is_positive(const char* value) { return atof(value) > 0; }

int color_in(const char* value, char* result, size_t size) {
  for (int at = 0; at < 3; ++at) {
    if (strcmp(value, colors[at]) == 0) return snprintf(result, size, "%d", at) < 0;
  }
  return 1;
}

int color_out(const char* value, char* result, size_t size) {
  const int at = atoi(value);
  return at < 0 || at > 2 || snprintf(result, size, "%s", colors[at]) < 0;
}

const char average_returns[] = "float dec (10)";

int average(int count, const char* const values[], char* result, size_t size) {
  double sum = 0;
  for (int at = 0; at < count; ++at) sum += atof(values[at]);
  return snprintf(result, size, "%g", sum / count) < 0;
}
