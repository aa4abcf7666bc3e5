/** Puts off making a value until it is first wanted, so that importing qtnet does not pay for it. */
export function once<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= make());
}
