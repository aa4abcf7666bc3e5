/* What concerns the process, and no one descriptor. */
#include "shared.h"

#include <dlfcn.h>
#include <poll.h>
#include <sys/resource.h>

int os_descriptor_limit(void) {
  struct rlimit limit;
  return getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur < INT32_MAX ? (int)limit.rlim_cur : INT32_MAX;
}

int os_sleep(int msecs) {
  poll(NULL, 0, msecs);
  return 0;
}

bool os_host_exports(const char *name) { return dlsym(RTLD_DEFAULT, name) != NULL; }

int os_domain_name(span text) {
  (void)text;
  return -EOPNOTSUPP;
}
