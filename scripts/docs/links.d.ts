export function brokenLinks(root: string, pages: string[]): string[];
