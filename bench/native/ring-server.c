/*
 * The limit: an echo server for small messages that does everything through io_uring, and needs Linux 6.1. One system
 * call sends all the replies and fetches the next messages. Each connection has one standing receive, into buffers that
 * the kernel picks, on a descriptor that only the ring knows. Prints its port.
 */
#include "common.h"

#include <linux/io_uring.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/syscall.h>

enum { REQUESTS = 16384, CONNECTIONS = 8192, BUFFERS = 8192, BUFFER_SIZE = 256 };

/* What a request was for. Its `user_data` has this, and above it the connection or, for a send, the buffer. */
enum { ACCEPT, RECEIVE, SEND, CLOSE, KINDS };

static int ring;
static struct io_uring_params layout;
static char *queues;
static struct io_uring_sqe *requests;
static unsigned unsubmitted;
static struct io_uring_buf_ring *free_buffers;
static char buffers[BUFFERS][BUFFER_SIZE];

static unsigned *word(unsigned offset) { return (unsigned *)(queues + offset); }

static void *map(size_t size, int fd, off_t offset) {
  return (void *)must((long)mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | (fd < 0 ? MAP_ANONYMOUS : 0), fd, offset), "mmap");
}

static void free_buffer(int id) {
  struct io_uring_buf *entry = &free_buffers->bufs[free_buffers->tail % BUFFERS];
  entry->addr = (uintptr_t)buffers[id];
  entry->len = BUFFER_SIZE;
  entry->bid = id;
  free_buffers->tail++;
}

static void open_ring(void) {
  layout.flags = IORING_SETUP_SUBMIT_ALL | IORING_SETUP_SINGLE_ISSUER | IORING_SETUP_DEFER_TASKRUN;
  ring = must(syscall(SYS_io_uring_setup, REQUESTS, &layout), "io_uring_setup");
  queues = map(layout.sq_off.array + REQUESTS * sizeof(unsigned), ring, IORING_OFF_SQ_RING);
  requests = map(REQUESTS * sizeof *requests, ring, IORING_OFF_SQES);
  for (int i = 0; i < REQUESTS; i++) word(layout.sq_off.array)[i] = i;

  struct io_uring_rsrc_register files = {.nr = CONNECTIONS, .flags = IORING_RSRC_REGISTER_SPARSE};
  must(syscall(SYS_io_uring_register, ring, IORING_REGISTER_FILES2, &files, sizeof files), "registering files");
  free_buffers = map(BUFFERS * sizeof(struct io_uring_buf), -1, 0);
  struct io_uring_buf_reg group = {.ring_addr = (uintptr_t)free_buffers, .ring_entries = BUFFERS};
  must(syscall(SYS_io_uring_register, ring, IORING_REGISTER_PBUF_RING, &group, 1), "registering buffers");
  for (int id = 0; id < BUFFERS; id++) free_buffer(id);
}

/* The kernel touches the queues only within this call, so they need no barriers. */
static void submit(int awaited) {
  long taken = syscall(SYS_io_uring_enter, ring, unsubmitted, awaited, IORING_ENTER_GETEVENTS, NULL, 0);
  if (taken >= 0 || errno != EINTR) unsubmitted -= must(taken, "io_uring_enter");
}

static void request(int kind, int subject, struct io_uring_sqe entry) {
  while (unsubmitted == REQUESTS) submit(0);
  entry.user_data = subject * KINDS + kind;
  requests[(*word(layout.sq_off.tail))++ % REQUESTS] = entry;
  unsubmitted++;
}

static void start_accepting(int listener) {
  request(ACCEPT, listener, (struct io_uring_sqe){.opcode = IORING_OP_ACCEPT, .fd = listener, .ioprio = IORING_ACCEPT_MULTISHOT,
                                                  .file_index = IORING_FILE_INDEX_ALLOC});
}

static void start_receiving(int client) {
  request(RECEIVE, client, (struct io_uring_sqe){.opcode = IORING_OP_RECV, .fd = client, .ioprio = IORING_RECV_MULTISHOT,
                                                 .flags = IOSQE_FIXED_FILE | IOSQE_BUFFER_SELECT});
}

static void echo(int client, int buffer, int count) {
  request(SEND, buffer, (struct io_uring_sqe){.opcode = IORING_OP_SEND, .fd = client, .flags = IOSQE_FIXED_FILE, .len = count,
                                              .addr = (uintptr_t)buffers[buffer], .msg_flags = MSG_NOSIGNAL | MSG_WAITALL});
}

static void handle(const struct io_uring_cqe *result) {
  int kind = result->user_data % KINDS, subject = result->user_data / KINDS;
  int has_stopped = !(result->flags & IORING_CQE_F_MORE);
  if (kind == SEND) {
    free_buffer(subject);
  } else if (kind == ACCEPT) {
    if (result->res >= 0) start_receiving(result->res);
    if (has_stopped) start_accepting(subject);
  } else if (kind == RECEIVE && (result->res > 0 || result->res == -ENOBUFS)) {
    if (result->res > 0) echo(subject, result->flags >> IORING_CQE_BUFFER_SHIFT, result->res);
    if (has_stopped) start_receiving(subject);
  } else if (kind == RECEIVE) {
    request(CLOSE, subject, (struct io_uring_sqe){.opcode = IORING_OP_CLOSE, .file_index = subject + 1});
  }
}

int main(void) {
  open_ring();
  int listener = listen_and_announce();
  set_option(listener, IPPROTO_TCP, TCP_NODELAY, 1); /* which its connections inherit */
  start_accepting(listener);
  struct io_uring_cqe *results = (struct io_uring_cqe *)word(layout.cq_off.cqes);
  for (unsigned *head = word(layout.cq_off.head);;) {
    submit(1);
    while (*head != *word(layout.cq_off.tail)) handle(&results[(*head)++ % layout.cq_entries]);
  }
}
