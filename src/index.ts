/// <reference types="node" preserve="true" />
export * from './core/index.js';
export * from './datastream/index.js';
export * from './engine/proxy/index.js';
export * from './http/index.js';
export * from './io/index.js';
export * from './network/index.js';
export * from './rpc/index.js';
export * from './tls/index.js';
export * from './values/index.js';
