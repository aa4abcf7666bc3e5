export * from './core/index.js';
export * from './datastream/index.js';
export * from './network/index.js';
