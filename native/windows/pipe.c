/* A connected pipe. */
#include "pipe.h"

#include <stdlib.h>
#include <string.h>

#include "../fd_table.h"

enum { MAX_WRITE = 256 * 1024 };

static SRWLOCK pipes_lock = SRWLOCK_INIT;
static fd_table pipes;

static int descriptor_of(const named_pipe *self) { return (int)(intptr_t)self->input_event; }

static bool set_pipe(int fd, named_pipe *value) {
  AcquireSRWLockExclusive(&pipes_lock);
  bool ok = fd_table_set(&pipes, fd, (uintptr_t)value);
  ReleaseSRWLockExclusive(&pipes_lock);
  return ok;
}

named_pipe *pipe_of(int fd) {
  AcquireSRWLockShared(&pipes_lock);
  uintptr_t found = fd_table_get(&pipes, fd);
  ReleaseSRWLockShared(&pipes_lock);
  return (named_pipe *)found;
}

void pipe_unregister(named_pipe *self) {
  set_pipe(descriptor_of(self), NULL);
  if (self->input_event) CloseHandle(self->input_event);
  if (self->output_event) CloseHandle(self->output_event);
  free(self->written_bytes);
  free(self);
}

int pipe_register(HANDLE handle, pipe_listener *listener) {
  named_pipe *self = calloc(1, sizeof *self);
  if (!self) return -ENOMEM;
  self->handle = handle;
  self->listener = listener;
  self->probe.hEvent = self->input_event = CreateEventW(NULL, TRUE, FALSE, NULL);
  self->write.hEvent = self->output_event = CreateEventW(NULL, TRUE, FALSE, NULL);
  if (self->input_event && self->output_event && set_pipe(descriptor_of(self), self)) return descriptor_of(self);
  pipe_unregister(self);
  return -WSAENOBUFS;
}

int pipe_error(void) {
  switch (GetLastError()) {
    case ERROR_IO_PENDING: case ERROR_IO_INCOMPLETE: case ERROR_PIPE_BUSY: return -WSAEWOULDBLOCK;
    case ERROR_BROKEN_PIPE: case ERROR_NO_DATA: case ERROR_PIPE_NOT_CONNECTED: return -EPIPE;
    case ERROR_FILE_NOT_FOUND: case ERROR_PATH_NOT_FOUND: case ERROR_INVALID_NAME: return -ENOENT;
    case ERROR_ACCESS_DENIED: return -WSAEACCES;
    case ERROR_NOT_ENOUGH_MEMORY: case ERROR_NO_SYSTEM_RESOURCES: return -WSAENOBUFS;
    default: return -WSAEINVAL;
  }
}

bool pipe_wide_name(span name, wchar_t wide[MAX_PIPE_NAME]) {
  int length = MultiByteToWideChar(CP_UTF8, 0, (char *)name.data, (int)name.length, wide, MAX_PIPE_NAME - 1);
  wide[length] = 0;
  return length > 0;
}

void pipe_cancel(HANDLE handle, OVERLAPPED *operation) {
  CancelIoEx(handle, operation);
  while (!HasOverlappedIoCompleted(operation)) Sleep(0);
}

int os_connect_local(span name) {
  wchar_t wide[MAX_PIPE_NAME];
  if (!pipe_wide_name(name, wide)) return -ENAMETOOLONG;
  HANDLE handle = CreateFileW(wide, GENERIC_READ | GENERIC_WRITE, 0, NULL, OPEN_EXISTING, FILE_FLAG_OVERLAPPED, NULL);
  if (handle == INVALID_HANDLE_VALUE) return pipe_error();
  int fd = pipe_register(handle, NULL);
  if (fd < 0) CloseHandle(handle);
  return fd;
}

int pipe_bytes_available(named_pipe *self) {
  DWORD count;
  if (!PeekNamedPipe(self->handle, NULL, 0, NULL, &count, NULL)) return pipe_error();
  return count < INT32_MAX ? (int)count : INT32_MAX;
}

bool pipe_is_readable(named_pipe *self) {
  static char nothing;
  if (self->is_probing && !HasOverlappedIoCompleted(&self->probe)) return false;
  self->is_probing = pipe_bytes_available(self) == 0 && !ReadFile(self->handle, &nothing, 0, NULL, &self->probe) &&
                     GetLastError() == ERROR_IO_PENDING;
  return !self->is_probing;
}

bool pipe_is_writable(const named_pipe *self) { return !self->written_bytes || HasOverlappedIoCompleted(&self->write); }

int pipe_receive(named_pipe *self, span into) {
  int available = pipe_bytes_available(self);
  if (available <= 0) return available == 0 ? -WSAEWOULDBLOCK : available == -EPIPE ? 0 : available;
  OVERLAPPED read = {0};
  DWORD count = 0;
  if (!ReadFile(self->handle, into.data, (DWORD)into.length, NULL, &read)) {
    /* The writer may have taken its bytes back, and then this must not wait for others. */
    if (GetLastError() != ERROR_IO_PENDING) return pipe_error();
    pipe_cancel(self->handle, &read);
  }
  GetOverlappedResult(self->handle, &read, &count, FALSE);
  return count > 0 ? (int)count : -WSAEWOULDBLOCK;
}

static int start_write(named_pipe *self, const span *parts, int count) {
  size_t size = 0;
  for (int i = 0; i < count; i++) size += parts[i].length;
  if (size > MAX_WRITE) size = MAX_WRITE;
  self->written_bytes = malloc(size + 1);
  if (!self->written_bytes) return -WSAENOBUFS;
  for (size_t at = 0, length; at < size; at += length, parts++) {
    length = parts->length < size - at ? parts->length : size - at;
    if (length > 0) memcpy(self->written_bytes + at, parts->data, length);
  }
  return WriteFile(self->handle, self->written_bytes, (DWORD)size, NULL, &self->write) ? 0 : pipe_error();
}

int pipe_send(named_pipe *self, const span *parts, int count) {
  DWORD written;
  int result = self->written_bytes ? 0 : start_write(self, parts, count);
  if (result == 0) result = GetOverlappedResult(self->handle, &self->write, &written, FALSE) ? (int)written : pipe_error();
  if (result == -WSAEWOULDBLOCK) return result;
  free(self->written_bytes);
  self->written_bytes = NULL;
  return result;
}

/* A pipe knows its name only in the kernel's form, and has no user or group of the kind that POSIX has. */
int os_local_name(int fd, bool of_peer, span name) {
  (void)of_peer, (void)name;
  return pipe_of(fd) ? 0 : os_check_pollable(fd);
}

int os_peer_credentials(int fd, credentials *peer) {
  named_pipe *self = pipe_of(fd);
  DWORD flags;
  ULONG pid;
  *peer = (credentials){-1, -1, -1};
  if (!self) return os_check_pollable(fd);
  if (!GetNamedPipeInfo(self->handle, &flags, NULL, NULL, NULL)) return pipe_error();
  if ((flags & PIPE_SERVER_END ? GetNamedPipeClientProcessId : GetNamedPipeServerProcessId)(self->handle, &pid)) {
    peer->pid = (int32_t)pid;
  }
  return 0;
}

/* os_adopt takes the pipes that were made here. Another may not allow overlapped calls. */
int os_adopt_pipe(int fd) { return pipe_of(fd) || os_check_pollable(fd) != -WSAEBADF ? -WSAENOTSOCK : -WSAEBADF; }

int os_read_pipe(int fd, span into) {
  (void)into;
  return os_adopt_pipe(fd);
}

int os_write_pipe(int fd, span data) { return os_read_pipe(fd, data); }
