#include "ring.h"

#if MAY_BATCH_CALLS
#if __has_include(<linux/io_uring.h>)
#include <linux/io_uring.h>
#endif
#endif

#ifdef IORING_SETUP_SUBMIT_ALL
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

struct ring {
  int fd;
  struct io_uring_params layout;
  uint8_t *queues;
  size_t queues_size;
  struct io_uring_sqe *requests;
};

static unsigned *word(ring *self, unsigned offset) { return (unsigned *)(self->queues + offset); }

static void *map(ring *self, size_t size, off_t which) {
  void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, self->fd, which);
  return memory == MAP_FAILED ? NULL : memory;
}

void ring_close(ring *self) {
  if (!self) return;
  if (self->queues) munmap(self->queues, self->queues_size);
  if (self->requests) munmap(self->requests, MAX_TRANSFERS * sizeof *self->requests);
  if (self->fd >= 0) close(self->fd);
  free(self);
}

/* A kernel that knows the flag, 5.18 or later, also maps both queues at once and honours MSG_DONTWAIT. */
ring *ring_open(bool *was_refused) {
  const char *libuv_switch = getenv("UV_USE_IO_URING");
  if (libuv_switch && atoi(libuv_switch) <= 0) return NULL;
  ring *self = calloc(1, sizeof *self);
  if (!self) return NULL;
  struct io_uring_params *layout = &self->layout;
  layout->flags = IORING_SETUP_SUBMIT_ALL;
  self->fd = (int)syscall(SYS_io_uring_setup, MAX_TRANSFERS, layout);
  *was_refused = self->fd < 0 && (errno == EPERM || errno == ENOSYS);
  if (self->fd >= 0) {
    size_t requests_end = layout->sq_off.array + layout->sq_entries * sizeof(unsigned);
    size_t results_end = layout->cq_off.cqes + layout->cq_entries * sizeof(struct io_uring_cqe);
    self->queues_size = requests_end > results_end ? requests_end : results_end;
    self->queues = map(self, self->queues_size, IORING_OFF_SQ_RING);
    self->requests = map(self, MAX_TRANSFERS * sizeof *self->requests, IORING_OFF_SQES);
  }
  if (self->queues && self->requests) return self;
  ring_close(self);
  return NULL;
}

static int enter(ring *self, int submitted, int awaited) {
  return (int)syscall(SYS_io_uring_enter, self->fd, submitted, awaited, IORING_ENTER_GETEVENTS, NULL, 0);
}

/* Makes the first `count` requests, and waits for them. Gives how many of them, from the first, the kernel has taken. */
static int run_requests(ring *self, int count, int32_t *results) {
  unsigned *tail = word(self, self->layout.sq_off.tail), first = *tail;
  for (int i = 0; i < count; i++) word(self, self->layout.sq_off.array)[(first + i) % MAX_TRANSFERS] = (unsigned)i;
  __atomic_store_n(tail, first + count, __ATOMIC_RELEASE);
  enter(self, count, 0);
  /* Whatever the kernel did not take is withdrawn. */
  *tail = __atomic_load_n(word(self, self->layout.sq_off.head), __ATOMIC_ACQUIRE);
  int taken = (int)(*tail - first);

  struct io_uring_cqe *completions = (struct io_uring_cqe *)word(self, self->layout.cq_off.cqes);
  unsigned *head = word(self, self->layout.cq_off.head);
  for (int left = taken; left > 0; left--) {
    while (*head == __atomic_load_n(word(self, self->layout.cq_off.tail), __ATOMIC_ACQUIRE)) enter(self, 0, left);
    struct io_uring_cqe *completion = &completions[*head & (self->layout.cq_entries - 1)];
    results[completion->user_data] = completion->res;
    __atomic_store_n(head, *head + 1, __ATOMIC_RELEASE);
  }
  return taken;
}

int ring_transfer(ring *self, bool is_send, uint8_t *memory, transfer *transfers, int count) {
  if (!self) return 0;
  for (int i = 0; i < count; i++) {
    self->requests[i] = (struct io_uring_sqe){
        .opcode = is_send ? IORING_OP_SEND : IORING_OP_RECV,
        .fd = transfers[i].fd,
        .addr = (uintptr_t)(memory + transfers[i].start),
        .len = (unsigned)transfers[i].length,
        .msg_flags = MSG_DONTWAIT | (is_send ? MSG_NOSIGNAL : 0),
        .user_data = (unsigned)i,
    };
  }
  int32_t results[MAX_TRANSFERS];
  int made = run_requests(self, count, results);
  for (int i = 0; i < made; i++) transfers[i].length = results[i];
  return made;
}

int ring_add_to_epoll(ring *self, int epoll_fd, const int *fds, const struct epoll_event *events, int count, int32_t *results) {
  if (!self) return 0;
  for (int i = 0; i < count; i++) {
    self->requests[i] = (struct io_uring_sqe){
        .opcode = IORING_OP_EPOLL_CTL,
        .fd = epoll_fd,
        .len = EPOLL_CTL_ADD,
        .off = (unsigned)fds[i],
        .addr = (uintptr_t)&events[i],
        .user_data = (unsigned)i,
    };
  }
  return run_requests(self, count, results);
}

#else

ring *ring_open(bool *was_refused) {
  (void)was_refused;
  return NULL;
}

void ring_close(ring *self) { (void)self; }

int ring_transfer(ring *self, bool is_send, uint8_t *memory, transfer *transfers, int count) {
  (void)self, (void)is_send, (void)memory, (void)transfers, (void)count;
  return 0;
}

int ring_add_to_epoll(ring *self, int epoll_fd, const int *fds, const struct epoll_event *events, int count, int32_t *results) {
  (void)self, (void)epoll_fd, (void)fds, (void)events, (void)count, (void)results;
  return 0;
}

#endif
