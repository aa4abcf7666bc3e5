/* What Winsock does not tell of a socket. */
#include "shared.h"

#include "../fd_table.h"

static SRWLOCK states_lock = SRWLOCK_INIT;
static fd_table states;

bool has_state(int fd, int flag) {
  AcquireSRWLockShared(&states_lock);
  uintptr_t state = fd_table_get(&states, fd);
  ReleaseSRWLockShared(&states_lock);
  return (state & (uintptr_t)flag) != 0;
}

bool set_state(int fd, int flags, bool on) {
  AcquireSRWLockExclusive(&states_lock);
  uintptr_t state = fd_table_get(&states, fd);
  bool ok = fd_table_set(&states, fd, on ? state | (uintptr_t)flags : state & ~(uintptr_t)flags);
  ReleaseSRWLockExclusive(&states_lock);
  return ok;
}
