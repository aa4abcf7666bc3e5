#include "fd_table.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

bool fd_table_set(fd_table *table, int fd, uintptr_t value) {
  if (fd >= table->size) {
    if (value == 0) return true;
    if (fd > INT_MAX / 32) return false;
    int size = 2 * fd + 64;
    uintptr_t *values = realloc(table->values, (size_t)size * sizeof *values);
    if (!values) return false;
    memset(values + table->size, 0, (size_t)(size - table->size) * sizeof *values);
    *table = (fd_table){values, size};
  }
  table->values[fd] = value;
  return true;
}

void fd_table_free(fd_table *table) {
  free(table->values);
  *table = (fd_table){0};
}
