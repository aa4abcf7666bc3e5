// Runs before each test file. Files share a process, but each gets its own copy of qtnet and of the addon's state.
import { vi } from 'vitest';

vi.resetModules();
vi.unstubAllEnvs();
vi.unstubAllGlobals();
vi.restoreAllMocks();
vi.useRealTimers();
