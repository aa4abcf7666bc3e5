import { withoutSecrets } from '../core/checks.js';
import { findPackage } from '../core/package-folder.js';
import { messageOf } from '../rpc/errors.js';
import { ExitCode, UsageError } from './errors.js';
import { COMMAND_HELP, HELP } from './help.js';
import type { Terminal } from './terminal.js';

type Command = (args: string[], terminal: Terminal) => Promise<ExitCode>;
type CommandName = keyof typeof COMMAND_HELP;

/** Loaded on demand, because only those that use sockets need the addon. */
const COMMANDS: Record<CommandName, () => Promise<Command>> = {
  call: async () => (await import('./call/index.js')).call,
  decode: async () => (await import('./decode/index.js')).decode,
  listen: async () => (await import('./listen.js')).listen,
  objects: async () => (await import('./objects/index.js')).objects,
  repc: async () => (await import('./repc/index.js')).repc,
};

function isCommand(name: string | undefined): name is CommandName {
  return name !== undefined && Object.hasOwn(COMMANDS, name);
}

/** The answer to `--help` or `--version`, if the command line asks for one. */
function information(args: string[]): string | null {
  const options = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (args[0] === 'help' || options.includes('--help') || options.includes('-h')) {
    const topic = args[args[0] === 'help' ? 1 : 0];
    return isCommand(topic) ? COMMAND_HELP[topic] : HELP;
  }
  return args[0] === '--version' ? findPackage().version : null;
}

async function dispatch(args: string[], terminal: Terminal): Promise<ExitCode> {
  const text = information(args);
  if (text !== null) {
    terminal.printLines(text);
    return ExitCode.Success;
  }
  const [name, ...rest] = args;
  if (isCommand(name)) return (await COMMANDS[name]())(rest, terminal);
  throw new UsageError(`Expected listen, call, decode, objects or repc${name === undefined ? '' : `, not '${name}'`}`);
}

/** Runs a command line, given without the program's name. Never rejects. */
export async function run(args: string[], terminal: Terminal): Promise<ExitCode> {
  try {
    const code = await dispatch(args, terminal);
    return terminal.hasFailed ? ExitCode.Failure : code;
  } catch (error) {
    terminal.note(withoutSecrets(messageOf(error)));
    if (!(error instanceof UsageError)) return ExitCode.Failure;
    terminal.note(`See 'qtnet ${isCommand(args[0]) ? `${args[0]} ` : ''}--help'`);
    return ExitCode.Usage;
  }
}
