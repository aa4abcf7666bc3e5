/* One word for each descriptor, 0 unless set. A zeroed table is empty. */
#ifndef QTNET_FD_TABLE_H
#define QTNET_FD_TABLE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  uintptr_t *values;
  int size;
} fd_table;

static inline uintptr_t fd_table_get(const fd_table *table, int fd) {
  return fd < table->size ? table->values[fd] : 0;
}

/* False if memory ran out, which setting 0 never does. */
bool fd_table_set(fd_table *table, int fd, uintptr_t value);
void fd_table_free(fd_table *table);

#endif
