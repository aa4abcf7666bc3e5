/*
 * Named pipes, made to look like non-blocking sockets. Of the socket files they call only options.c.
 *
 * A pipe's descriptor is the value of its input event, so it cannot be that of a socket. Results are those of the os.h
 * function of the same name.
 */
#ifndef QTNET_WINDOWS_PIPE_H
#define QTNET_WINDOWS_PIPE_H

#include "shared.h"

typedef struct pipe_listener pipe_listener;

typedef struct {
  /* Manual-reset. After pipe_ready has denied an event, this is set when that may have changed. */
  HANDLE input_event, output_event;
  /* Either this, or the fields after it. */
  pipe_listener *listener;
  HANDLE handle;
  /* A read of no bytes, which ends when some have come. */
  OVERLAPPED probe;
  /* A write is told as done only when it is, so the caller keeps its bytes until then and offers them again. */
  OVERLAPPED write;
  uint8_t *written_bytes;
  bool is_probing;
} named_pipe;

/* pipe.c */
/* NULL for any other descriptor. */
named_pipe *pipe_of(int fd);
/* Takes over one of the two, unless it fails. Gives the descriptor. */
int pipe_register(HANDLE handle, pipe_listener *listener);
void pipe_unregister(named_pipe *self);
/* The error of the call that just failed, negated. */
int pipe_error(void);
/* False if the name is too long. */
enum { MAX_PIPE_NAME = 257 };
bool pipe_wide_name(span name, wchar_t wide[MAX_PIPE_NAME]);
/* Cancels an operation, and waits until the system has let go of its memory. */
void pipe_cancel(HANDLE handle, OVERLAPPED *operation);
bool pipe_is_readable(named_pipe *self);
bool pipe_is_writable(const named_pipe *self);
int pipe_bytes_available(named_pipe *self);
int pipe_receive(named_pipe *self, span into);
int pipe_send(named_pipe *self, const span *parts, int count);

/* pipe_listener.c, which has what concerns both kinds too */
int pipe_accept(named_pipe *self);
/* Gives those of `events` that are ready now. */
int pipe_ready(named_pipe *self, int events);
int pipe_wait(named_pipe *self, int events, int msecs);
int pipe_close(named_pipe *self);

#endif
