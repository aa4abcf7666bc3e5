export type Cause = 'Linux' | 'Windows' | 'Wine';

export interface Difference {
  file: string;
  title?: string;
  cause: Cause;
  reason: string;
  mustFail?: boolean;
}

export const differences: Difference[];
export function findDifference(file: string, title: string, causes?: Cause[]): Difference | undefined;
