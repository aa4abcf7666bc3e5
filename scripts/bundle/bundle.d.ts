export function bundle(root: string, entries: Record<string, string>, commands?: Record<string, string>): Promise<void>;
