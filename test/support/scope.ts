/** The library's warnings during the current test. */
export const warnings: string[] = [];

const cleanups: (() => unknown)[] = [];

/** Runs `cleanup` when the current test ends, the latest first. */
export function defer(cleanup: () => unknown): void {
  cleanups.push(cleanup);
}

/** Destroys `object` when the current test ends. */
export function own<T extends { destroy(): unknown }>(object: T): T {
  defer(() => object.destroy());
  return object;
}

export async function cleanUp(): Promise<void> {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
}

/** Collects the exceptions that reach `uncaughtException` during the current test, in place of the test runner. */
export function catchUncaught(): unknown[] {
  const caught: unknown[] = [];
  process.setUncaughtExceptionCaptureCallback((error) => caught.push(error));
  defer(() => process.setUncaughtExceptionCaptureCallback(null));
  return caught;
}
