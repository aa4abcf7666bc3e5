// Runs the socket tests on Linux with the code of macOS and the BSDs: npm run test:portable [-- FILTER...]
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildVariant, importedSymbols, runSocketTests } from './platforms/addon.js';
import { cacheFolder, fail, needCommands, setUp } from './platforms/tools.js';

const LINUX_ONLY = /^(accept4|recvmmsg|sendmmsg|dup3|pipe2|ppoll|eventfd|epoll_\w+|syscall)$/;
const LINUX_FLAGS = ['SOCK_CLOEXEC', 'SOCK_NONBLOCK', 'MSG_NOSIGNAL', 'MSG_WAITFORONE', 'MCAST_JOIN_GROUP'];

const linuxImports = (file) => importedSymbols('nm', ['--dynamic', file]).filter((name) => LINUX_ONLY.test(name));

needCommands(['gcc', 'nm'], ['build-essential']);
setUp();
if (!linuxImports('build/Release/qtnet.node').includes('accept4')) fail('the check misses accept4 in the usual build');

// Flags leave no trace among the imports, so this header makes it an error to name one.
const poison = join(cacheFolder('portable'), 'poison.h');
const lines = LINUX_FLAGS.flatMap((name) => [`#undef ${name}`, `#pragma GCC poison ${name}`]);
writeFileSync(poison, ['#include "os.h"', ...lines, ''].join('\n'));
const { file, env } = buildVariant('portable', ['-O2', '-DQTNET_PORTABLE', '-Inative', '-include', poison]);

const found = linuxImports(file);
if (found.length > 0) fail(`the portable addon imports ${found.join(', ')}`);
console.log('The portable addon uses none of the calls and flags that only Linux has.');

// It has one poller, so one project is enough.
process.exitCode = runSocketTests(['main', 'slow'], { ...env, QTNET_POLLER: 'uv' });
