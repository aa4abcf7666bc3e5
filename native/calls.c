#include "calls.h"

#include <string.h>

#define NUMBER(index) (given->numbers[index])
#define SPAN(index) (given->spans[index])
#define RECORD(type, index) ((type *)given->spans[index].data)
#define FD NUMBER(0)

/* Defines a call that only passes its arguments on. */
#define PASS_ON(name, expression)                                  \
  static int call_##name(instance *self, const arguments *given) { \
    (void)self, (void)given;                                       \
    return expression;                                             \
  }

static int capacity(span memory, size_t item_size) { return (int)(memory.length / item_size); }

static int least(int a, int b) { return a < b ? a : b; }

PASS_ON(set_blocking, os_set_blocking(FD, NUMBER(1)))
PASS_ON(is_blocking, os_is_blocking(FD))
PASS_ON(check_pollable, os_check_pollable(FD))
PASS_ON(set_bind_mode, os_set_bind_mode(FD, NUMBER(1)))
PASS_ON(bind, os_bind(FD, RECORD(endpoint, 0)))
PASS_ON(connect, os_connect(FD, RECORD(endpoint, 0)))
PASS_ON(listen, os_listen(FD, NUMBER(1)))
PASS_ON(accept, os_accept(FD, NUMBER(1), &(endpoint){0}))
PASS_ON(shutdown_writes, os_shutdown_writes(FD))
PASS_ON(local_endpoint, os_local_endpoint(FD, RECORD(endpoint, 0)))
PASS_ON(peer_endpoint, os_peer_endpoint(FD, RECORD(endpoint, 0)))
PASS_ON(local_name, os_local_name(FD, NUMBER(1), SPAN(0)))
PASS_ON(peer_credentials, os_peer_credentials(FD, RECORD(credentials, 0)))
PASS_ON(bytes_available, os_bytes_available(FD))
PASS_ON(unacknowledged_bytes, os_unacknowledged_bytes(FD))
PASS_ON(send_datagram, os_send_datagram(FD, SPAN(0), RECORD(datagram_header, 1)))
PASS_ON(request_datagram_details, os_request_datagram_details(FD, NUMBER(1)))
PASS_ON(set_membership, os_set_membership(FD, RECORD(endpoint, 0), NUMBER(1), NUMBER(2)))
PASS_ON(get_option, os_get_option(FD, NUMBER(1), NUMBER(2), SPAN(0)))
PASS_ON(set_option, os_set_option(FD, NUMBER(1), NUMBER(2), SPAN(0)))
PASS_ON(get_number_option, os_get_number_option(FD, NUMBER(1), NUMBER(2), RECORD(int32_t, 0)))
PASS_ON(set_number_option, os_set_number_option(FD, NUMBER(1), NUMBER(2), NUMBER(3)))
PASS_ON(wait, os_wait(FD, NUMBER(1), NUMBER(2)))
PASS_ON(sleep, os_sleep(NUMBER(0)))
PASS_ON(descriptor_limit, os_descriptor_limit())
PASS_ON(lookup, endpoint_lookup(RECORD(char, 0), RECORD(endpoint, 1), capacity(SPAN(1), sizeof(endpoint))))
PASS_ON(reverse_lookup, endpoint_reverse_lookup(RECORD(endpoint, 0), SPAN(1)))
PASS_ON(error_text, os_error_text(NUMBER(0), SPAN(0)))
PASS_ON(domain_name, os_domain_name(SPAN(0)))
PASS_ON(list_interfaces, os_list_interfaces(RECORD(interface_record, 0), capacity(SPAN(0), sizeof(interface_record))))
PASS_ON(interface_name, os_interface_name(NUMBER(0), SPAN(0)))
PASS_ON(interface_index, os_interface_index(RECORD(char, 0)))

static bool is_pipe(instance *self, int fd) { return fd_table_get(&self->owned, fd) == OWNED_PIPE; }

static int receive_from(instance *self, int fd, span into) {
  return is_pipe(self, fd) ? os_read_pipe(fd, into) : os_receive(fd, into);
}

static int send_to(instance *self, int fd, const span *parts, int count) {
  return is_pipe(self, fd) ? os_write_pipe(fd, *parts) : os_send(fd, parts, count);
}

static int call_receive(instance *self, const arguments *given) { return receive_from(self, FD, SPAN(0)); }

static int call_send(instance *self, const arguments *given) {
  return send_to(self, FD, given->spans, given->span_count);
}

static int call_receive_datagrams(instance *self, const arguments *given) {
  (void)self;
  int count = least(MAX_DATAGRAMS, least(capacity(SPAN(0), DATAGRAM_SLOT), capacity(SPAN(1), sizeof(datagram_header))));
  return count == 0 ? -OS_ERROR(EINVAL) : os_receive_datagrams(FD, SPAN(0).data, RECORD(datagram_header, 1), count);
}

static int own_new(instance *self, int fd) {
  if (fd < 0 || fd_table_set(&self->owned, fd, OWNED_SOCKET)) return fd;
  os_close(fd);
  return -OS_ERROR(ENOBUFS);
}

static int call_socket(instance *self, const arguments *given) { return own_new(self, os_socket(NUMBER(0), NUMBER(1))); }

static int call_accept_owned(instance *self, const arguments *given) {
  return own_new(self, os_accept_now(FD, NUMBER(1) != 0, RECORD(endpoint, 0)));
}

static int call_connect_local(instance *self, const arguments *given) { return own_new(self, os_connect_local(SPAN(0))); }

static int call_listen_local(instance *self, const arguments *given) {
  return own_new(self, os_listen_local(SPAN(0), NUMBER(0), NUMBER(1)));
}

static int call_start_batching(instance *self, const arguments *given) {
  bool was_ring_refused = false;
  if (self->ring || self->aio) return 0;
  if (NUMBER(0)) self->ring = ring_open(&was_ring_refused);
  if (NUMBER(1) && !self->ring) self->aio = aio_open(was_ring_refused);
  return 0;
}

static int transfer_together(instance *self, bool is_send, uint8_t *memory, transfer *transfers, int count) {
  return self->ring ? ring_transfer(self->ring, is_send, memory, transfers, count)
                    : aio_transfer(self->aio, is_send, memory, transfers, count);
}

/* Works on a copy of the records, which another thread could change after the check. */
static int transfer_each(instance *self, const arguments *given, bool is_send) {
  transfer transfers[MAX_TRANSFERS];
  span memory = SPAN(1);
  int count = NUMBER(0);
  bool suits_batch = count > 1;
  if (count < 0 || count > least(MAX_TRANSFERS, capacity(SPAN(0), sizeof(transfer)))) return -OS_ERROR(EINVAL);
  memcpy(transfers, SPAN(0).data, (size_t)count * sizeof(transfer));
  for (const transfer *item = transfers; item < transfers + count; item++) {
    bool fits = item->start >= 0 && item->length > 0 && (size_t)item->start + (size_t)item->length <= memory.length;
    if (item->fd < 0 || !fits) return -OS_ERROR(EINVAL);
    if (is_pipe(self, item->fd)) suits_batch = false;
  }
  int done = suits_batch ? transfer_together(self, is_send, memory.data, transfers, count) : 0;
  for (transfer *item = transfers + done; item < transfers + count; item++) {
    span part = {memory.data + item->start, (size_t)item->length};
    item->length = is_send ? send_to(self, item->fd, &part, 1) : receive_from(self, item->fd, part);
  }
  memcpy(SPAN(0).data, transfers, (size_t)count * sizeof(transfer));
  return 0;
}

static int call_receive_each(instance *self, const arguments *given) { return transfer_each(self, given, false); }

static int call_send_each(instance *self, const arguments *given) { return transfer_each(self, given, true); }

static int call_adopt(instance *self, const arguments *given) {
  int type = os_adopt(FD);
  return type < 0 || fd_table_set(&self->owned, FD, OWNED_SOCKET) ? type : -OS_ERROR(ENOBUFS);
}

static int call_adopt_pipe(instance *self, const arguments *given) {
  int status = os_adopt_pipe(FD);
  return status < 0 || fd_table_set(&self->owned, FD, OWNED_PIPE) ? status : -OS_ERROR(ENOBUFS);
}

static int call_disown(instance *self, const arguments *given) {
  fd_table_set(&self->owned, FD, false);
  return 0;
}

static int call_watch(instance *self, const arguments *given) {
  return self->poller ? self->poller->watch(self->poller, FD, NUMBER(1)) : -OS_ERROR(EINVAL);
}

/* Works on a copy too. */
static int call_watch_each(instance *self, const arguments *given) {
  readiness changes[MAX_BATCH];
  poller *watcher = self->poller;
  int count = NUMBER(0);
  if (!watcher || count < 0 || count > least(MAX_BATCH, capacity(SPAN(0), sizeof(readiness)))) return -OS_ERROR(EINVAL);
  memcpy(changes, SPAN(0).data, (size_t)count * sizeof(readiness));
  for (int i = 0; i < count; i++) {
    if (changes[i].fd < 0) return -OS_ERROR(EINVAL);
  }
  int done = watcher->add_together ? watcher->add_together(watcher, self->ring, changes, count) : 0;
  for (int i = 0; i < count; i++) {
    RECORD(readiness, 0)[i].events = i < done ? 0 : watcher->watch(watcher, changes[i].fd, changes[i].events);
  }
  return 0;
}

static int call_close(instance *self, const arguments *given) {
  if (self->poller) self->poller->forget(self->poller, FD);
  call_disown(self, given);
  return os_close(FD);
}

/* Defines a call on the loop's handles, which exist once the poller has started. */
#define ON_LOOP(name, statement)                                   \
  static int call_##name(instance *self, const arguments *given) { \
    (void)given;                                                   \
    if (!self->poller) return -OS_ERROR(EINVAL);                   \
    statement;                                                     \
    return 0;                                                      \
  }

ON_LOOP(keep_alive, loop_keep_alive(&self->loop, NUMBER(0)))
ON_LOOP(schedule_pass, loop_schedule_pass(&self->loop))
ON_LOOP(set_alarm, loop_set_alarm(&self->loop, NUMBER(0)))

static int call_stay_awake(instance *self, const arguments *given) {
  if (!self->poller || NUMBER(0) < 0) return -OS_ERROR(EINVAL);
  loop_stay_awake(&self->loop, NUMBER(0));
  return 0;
}

const call calls[] = {
    {"socket", "ii", call_socket},
    {"adopt", "d", call_adopt},
    {"adoptPipe", "d", call_adopt_pipe},
    {"disown", "d", call_disown},
    {"close", "d", call_close},
    {"setBlocking", "di", call_set_blocking},
    {"isBlocking", "d", call_is_blocking},
    {"setBindMode", "di", call_set_bind_mode},
    {"bind", "de", call_bind},
    {"connect", "de", call_connect},
    {"listen", "di", call_listen},
    {"accept", "di", call_accept},
    {"acceptOwned", "dei", call_accept_owned},
    {"shutdownWrites", "d", call_shutdown_writes},
    {"localEndpoint", "de", call_local_endpoint},
    {"peerEndpoint", "de", call_peer_endpoint},
    {"connectLocal", "b", call_connect_local},
    {"listenLocal", "bii", call_listen_local},
    {"localName", "dib", call_local_name},
    {"peerCredentials", "dc", call_peer_credentials},
    {"receive", "dr", call_receive},
    {"send", "dR", call_send},
    {"startBatching", "ii", call_start_batching},
    {"receiveEach", "nbi", call_receive_each},
    {"sendEach", "nbi", call_send_each},
    {"bytesAvailable", "d", call_bytes_available},
    {"unacknowledgedBytes", "d", call_unacknowledged_bytes},
    {"receiveDatagrams", "dbh", call_receive_datagrams},
    {"sendDatagram", "dbh", call_send_datagram},
    {"requestDatagramDetails", "di", call_request_datagram_details},
    {"setMembership", "deii", call_set_membership},
    {"getOption", "diib", call_get_option},
    {"setOption", "diib", call_set_option},
    {"getNumberOption", "diin", call_get_number_option},
    {"setNumberOption", "diii", call_set_number_option},
    {"checkPollable", "d", call_check_pollable},
    {"watch", "di", call_watch},
    {"watchEach", "ni", call_watch_each},
    {"keepAlive", "i", call_keep_alive},
    {"schedulePass", "", call_schedule_pass},
    {"setAlarm", "d", call_set_alarm},
    {"stayAwake", "i", call_stay_awake},
    {"wait", "dii", call_wait},
    {"sleep", "d", call_sleep},
    {"descriptorLimit", "", call_descriptor_limit},
    {"lookup", "se", call_lookup},
    {"reverseLookup", "eb", call_reverse_lookup},
    {"errorText", "ib", call_error_text},
    {"domainName", "b", call_domain_name},
    {"listInterfaces", "n", call_list_interfaces},
    {"interfaceName", "ib", call_interface_name},
    {"interfaceIndex", "s", call_interface_index},
    {NULL, NULL, NULL},
};
