/* A listening pipe: a backlog of instances of one name, each of which waits for a client. */
#include "pipe.h"

#include <sddl.h>
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>

enum { MAX_BACKLOG = 64, PIPE_BUFFER_SIZE = 64 * 1024, MAX_RULES = 1024 };

typedef struct {
  HANDLE handle;
  OVERLAPPED connection;
  bool is_waiting;
} instance;

struct pipe_listener {
  wchar_t name[MAX_PIPE_NAME];
  SECURITY_ATTRIBUTES security;
  instance instances[MAX_BACKLOG];
  int count;
  /* Clients take the instances in turn, so the search for the oldest starts here. */
  int next;
};

static HANDLE create_instance(pipe_listener *self, DWORD flags) {
  return CreateNamedPipeW(self->name, PIPE_ACCESS_DUPLEX | FILE_FLAG_OVERLAPPED | flags, PIPE_REJECT_REMOTE_CLIENTS,
                          PIPE_UNLIMITED_INSTANCES, PIPE_BUFFER_SIZE, PIPE_BUFFER_SIZE, 0, &self->security);
}

/* It fails at once if a client has come already, or has come and gone. */
static void await_client(instance *item, HANDLE handle, HANDLE event) {
  *item = (instance){.handle = handle, .connection.hEvent = event};
  item->is_waiting = !ConnectNamedPipe(handle, &item->connection) && GetLastError() == ERROR_IO_PENDING;
}

static instance *connected_instance(pipe_listener *self) {
  for (int i = 0; i < self->count; i++) {
    instance *item = &self->instances[(self->next + i) % self->count];
    if (!item->is_waiting || HasOverlappedIoCompleted(&item->connection)) return item;
  }
  return NULL;
}

/* Appends a rule that lets in this process's user or group. */
static bool allow_own(TOKEN_INFORMATION_CLASS kind, wchar_t *rules) {
  union {
    PSID sid; /* what both kinds of answer start with */
    uint8_t room[sizeof(TOKEN_USER) + SECURITY_MAX_SID_SIZE];
  } answer;
  HANDLE token;
  DWORD size;
  wchar_t *sid;
  if (!OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &token)) return false;
  bool ok = GetTokenInformation(token, kind, &answer, sizeof answer, &size) && ConvertSidToStringSidW(answer.sid, &sid);
  CloseHandle(token);
  if (!ok) return false;
  size_t length = wcslen(rules);
  swprintf(rules + length, MAX_RULES - length, L"(A;;GA;;;%ls)", sid);
  LocalFree(sid);
  return true;
}

/* Our own user is always let in, since adding an instance takes the same right. */
static bool restrict_access(SECURITY_ATTRIBUTES *security, int access) {
  wchar_t rules[MAX_RULES] = L"D:P";
  if (access == 0) return true;
  if (access & OTHER_ACCESS) swprintf(rules, MAX_RULES, L"D:P(A;;GRGW;;;WD)");
  return allow_own(TokenUser, rules) && (!(access & GROUP_ACCESS) || allow_own(TokenPrimaryGroup, rules)) &&
         ConvertStringSecurityDescriptorToSecurityDescriptorW(rules, SDDL_REVISION_1, &security->lpSecurityDescriptor, NULL);
}

static int fill_backlog(pipe_listener *self, int backlog, HANDLE event) {
  do {
    HANDLE handle = create_instance(self, self->count == 0 ? FILE_FLAG_FIRST_PIPE_INSTANCE : 0);
    if (handle == INVALID_HANDLE_VALUE) {
      int error = pipe_error();
      return self->count > 0 ? 0 : error == -WSAEACCES || error == -WSAEWOULDBLOCK ? -WSAEADDRINUSE : error;
    }
    await_client(&self->instances[self->count++], handle, event);
  } while (self->count < backlog && self->count < MAX_BACKLOG);
  return 0;
}

int os_listen_local(span name, int backlog, int access) {
  pipe_listener *self = calloc(1, sizeof *self);
  int fd = self ? pipe_register(INVALID_HANDLE_VALUE, self) : -ENOMEM;
  if (fd < 0) {
    free(self);
    return fd;
  }
  self->security.nLength = sizeof self->security;
  int status = !pipe_wide_name(name, self->name)           ? -ENAMETOOLONG
               : !restrict_access(&self->security, access) ? pipe_error()
                                                           : fill_backlog(self, backlog, pipe_of(fd)->input_event);
  if (status < 0) pipe_close(pipe_of(fd));
  return status < 0 ? status : fd;
}

int pipe_accept(named_pipe *self) {
  pipe_listener *listener = self->listener;
  instance *item = listener ? connected_instance(listener) : NULL;
  if (!item) return listener ? -WSAEWOULDBLOCK : -WSAEINVAL;
  HANDLE successor = create_instance(listener, 0);
  if (successor == INVALID_HANDLE_VALUE) return pipe_error();
  int fd = pipe_register(item->handle, NULL);
  if (fd < 0) {
    CloseHandle(successor);
    return fd;
  }
  listener->next = (int)(item - listener->instances) + 1;
  await_client(item, successor, self->input_event);
  /* That has reset the event, which another instance may have set. */
  pipe_ready(self, READABLE);
  return fd;
}

/* Each event is reset before the look and set again after it, so that no change is missed. */
int pipe_ready(named_pipe *self, int events) {
  int ready = 0;
  if (events & READABLE) {
    ResetEvent(self->input_event);
    if (self->listener ? connected_instance(self->listener) != NULL : pipe_is_readable(self)) ready |= READABLE;
  }
  if (events & WRITABLE) {
    ResetEvent(self->output_event);
    if (pipe_is_writable(self)) ready |= WRITABLE;
  }
  if (ready & READABLE) SetEvent(self->input_event);
  if (ready & WRITABLE) SetEvent(self->output_event);
  return ready;
}

int pipe_wait(named_pipe *self, int events, int msecs) {
  int ready = pipe_ready(self, events);
  HANDLE awaited[2];
  DWORD count = 0;
  if (events & READABLE) awaited[count++] = self->input_event;
  if (events & WRITABLE) awaited[count++] = self->output_event;
  if (ready || count == 0 || msecs == 0) return ready;
  WaitForMultipleObjects(count, awaited, FALSE, msecs < 0 ? INFINITE : (DWORD)msecs);
  return pipe_ready(self, events);
}

int pipe_close(named_pipe *self) {
  pipe_listener *listener = self->listener;
  if (listener) {
    for (instance *item = listener->instances; item < listener->instances + listener->count; item++) {
      if (item->is_waiting) pipe_cancel(item->handle, &item->connection);
      CloseHandle(item->handle);
    }
    LocalFree(listener->security.lpSecurityDescriptor);
    free(listener);
  } else {
    if (self->is_probing) pipe_cancel(self->handle, &self->probe);
    if (self->written_bytes) pipe_cancel(self->handle, &self->write);
    CloseHandle(self->handle);
  }
  pipe_unregister(self);
  return 0;
}
