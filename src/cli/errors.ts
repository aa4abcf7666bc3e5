export enum ExitCode {
  Success = 0,
  Failure = 1,
  Usage = 2,
}

/** The command line is wrong, and nothing was done. */
export class UsageError extends Error {}

/** The library's advice to programmers about an unknown type. */
const REGISTER_ADVICE = /: register it with qRegisterMetaType.*?(?=\s\(at offset|$)/;

/** A message of the library, for someone who has options in place of an API. */
export function forCommandLine(message: string, typeOptions: string): string {
  return message.replace(REGISTER_ADVICE, `: describe it with ${typeOptions}`);
}
