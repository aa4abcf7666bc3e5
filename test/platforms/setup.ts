// Runs around every test on a system other than Linux.
import { relative } from 'node:path';
import { beforeEach, vi } from 'vitest';
import { addon } from '../../src/engine/native/addon.js';
import { IPPROTO_TCP, TCP_NODELAY } from '../../src/engine/native/option-constants.js';
import { ROOT } from '../support/processes.js';
import { findDifference, type Cause } from './differences.js';

const causes: Cause[] = ['Linux'];
if (process.platform === 'win32') causes.push('Windows');
if (process.env.QTNET_UNDER_WINE) causes.push('Wine');

/** The traces were recorded with Nagle's algorithm defeated by TCP_QUICKACK, which only Linux has. */
function turnNagleOff(): () => void {
  const open = addon.socket.bind(addon);
  const spy = vi.spyOn(addon, 'socket').mockImplementation((version, type) => {
    const fd = open(version, type);
    if (fd >= 0) addon.setNumberOption(fd, IPPROTO_TCP, TCP_NODELAY, 1);
    return fd;
  });
  return () => spy.mockRestore();
}

beforeEach(({ task, skip }) => {
  const file = relative(ROOT, task.file.filepath).replaceAll('\\', '/');
  const difference = findDifference(file, task.name, causes);
  if (difference && !difference.mustFail) skip(difference.reason);
  return file.startsWith('test/traces/') ? turnNagleOff() : undefined;
});
