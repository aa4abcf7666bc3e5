export function losses(releasedText: string, todayText: string): string[];
