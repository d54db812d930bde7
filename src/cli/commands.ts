/** Every command, as data. The help, the man page and the shell completions are all made from this. */
import { GROUPS, type CommandDefinition } from './commands/definition.js';
import { DRIVE_COMMANDS } from './commands/drive.js';
import { FILE_COMMANDS } from './commands/files.js';
import { LOG_COMMANDS } from './commands/logs.js';
import { MONITORING_COMMANDS } from './commands/monitoring.js';

export type { CommandDefinition };

export const COMMANDS: CommandDefinition[] = Object.values(GROUPS).flatMap((group) =>
  [...DRIVE_COMMANDS, ...LOG_COMMANDS, ...MONITORING_COMMANDS, ...FILE_COMMANDS].filter(
    (command) => command.group === group,
  ),
);
