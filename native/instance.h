/* The addon's state, of which each thread has its own. */
#ifndef QTNET_INSTANCE_H
#define QTNET_INSTANCE_H

#include "poller/poller.h"

#include <node_api.h>

#include "aio.h"
#include "fd_table.h"
#include "loop.h"
#include "ring.h"

typedef struct {
  napi_env env;
  /* The descriptors to close if the thread ends first. */
  fd_table owned;
  /* startBatching sets at most one of these. */
  ring *ring;
  aio *aio;

  /* Set by instance_start_poller. */
  poller *poller;
  napi_async_cleanup_hook_handle cleanup;
  loop_handles loop;
  napi_async_context async_context;
  napi_ref callback;
  napi_ref batch;
  /* Of the poller and the loop's handles, how many are still closing. */
  int closing_parts;
} instance;

/* Makes the environment's instance, which frees itself when the environment ends. */
bool instance_create(napi_env env);
instance *instance_of(napi_env env);

/*
 * startPoller(batch, callback, portable): `callback(count)` finds pairs of descriptor and events in `batch`.
 * A scheduled pass and an alarm call it with 0.
 */
napi_value instance_start_poller(napi_env env, napi_callback_info info);

#endif
