/*
 * For the zig build against glibc 2.28, which has the stat calls only under other names. Zig's own stand-ins for them
 * set a private errno, so that the reason for a failure would be lost.
 */
struct stat;

int __fxstat(int version, int fd, struct stat *status);
int __xstat(int version, const char *path, struct stat *status);
int __lxstat(int version, const char *path, struct stat *status);

#ifdef __x86_64__
enum { STAT_VERSION = 1 };
#else
enum { STAT_VERSION = 0 };
#endif

int fstat(int fd, struct stat *status) { return __fxstat(STAT_VERSION, fd, status); }
int stat(const char *path, struct stat *status) { return __xstat(STAT_VERSION, path, status); }
int lstat(const char *path, struct stat *status) { return __lxstat(STAT_VERSION, path, status); }
