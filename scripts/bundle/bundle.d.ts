export function bundle(
  root: string,
  options: {
    entries: Record<string, string>;
    commands?: Record<string, string>;
    parts?: Record<string, string[]>;
    inlined?: string[];
  },
): Promise<void>;
