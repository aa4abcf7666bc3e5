export * from './core/index.js';
export * from './datastream/index.js';
