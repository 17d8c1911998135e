import { EXIT, UsageError } from '@shelfsync/config/errors';
import type { Printer } from '@shelfsync/output';
import { Command, CommanderError } from 'commander';
import type { Invocation, Lazy, Outcome } from './action.ts';
import { COMMANDS } from './commands/index.ts';
import { examples } from './flags.ts';
import { stopSignal } from './stop-signal.ts';

const EXAMPLES = examples({
  'shelfsync demo': 'See it work on two simulated stores',
  'shelfsync init': 'Write a starter config, then fill it in',
  'shelfsync check && shelfsync sync': 'Try the credentials, then sync',
});

const EXIT_CODES = `
Exit codes:
  0 done, 1 failed, 2 bad usage, config or mapping, 3 done with rejected records`;

type Output = Pick<Invocation, 'json' | 'out' | 'err'>;

/** Parses a command line and runs the command that it names. */
export async function runProgram(
  argv: readonly string[],
  version: string,
  output: Output,
): Promise<Outcome> {
  let outcome: Outcome = { json: null };
  let help = '';
  let stop: AbortSignal | undefined;
  const show = (printer: Printer) => (text: string) => {
    help += text;
    printer.content(text);
  };

  const program: Command = new Command('shelfsync')
    .description(
      'Syncs online stores into ERP-style item and order tables, and delivers them to the ERP.',
    )
    .option('-c, --config <file>', 'the config file (default: shelfsync.config.yaml)')
    .option('--json', 'print one JSON document on stdout')
    .version(version)
    .addHelpText('after', `${EXAMPLES}\n${EXIT_CODES}`)
    .configureHelp({
      showGlobalOptions: true,
      // Commander would add a parent command's flags, which `rejects retry` does not read.
      visibleGlobalOptions: (command) => (command.parent ? [...program.options] : []),
      subcommandTerm: (command) => command.name(),
    })
    .configureOutput({ writeOut: show(output.out), writeErr: show(output.err), outputError() {} })
    .hook('preAction', (_, command) => refuseParentFlags(command))
    .exitOverride();

  const lazy: Lazy =
    (load) =>
    async (...args) => {
      const invocation: Invocation = {
        ...output,
        configFile: program.opts<{ config?: string }>().config,
        get signal() {
          stop ??= stopSignal();
          return stop;
        },
      };
      outcome = await (await load())(invocation, ...args);
    };
  for (const declare of COMMANDS) declare(program, lazy);

  try {
    await program.parseAsync(argv, { from: 'user' });
    return outcome;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.code === 'commander.version') return { json: { version } };
    if (error.exitCode === EXIT.done) return { json: { help } };
    if (error.code === 'commander.help') throw new UsageError('Name one of the commands above.');
    const problem = error.message.replace(/^error: /, '');
    throw new UsageError(`${problem}\nSee ${commandPath(program)} --help.`);
  }
}

/** Commander lets `messages reprocess` take the flags of `messages`, which it would then ignore. */
function refuseParentFlags(command: Command): void {
  const { parent } = command;
  if (!parent?.parent) return;
  const given = parent.options.find(
    (option) => parent.getOptionValueSource(option.attributeName()) === 'cli',
  );
  if (given) command.error(`unknown option '${given.long}'`);
}

/** The words of the deepest command that the parser reached, such as `shelfsync rejects retry`. */
function commandPath(command: Command): string {
  const child = command.commands.find((candidate) => candidate.name() === command.args[0]);
  return child ? `${command.name()} ${commandPath(child)}` : command.name();
}
