export function gc(): void;
