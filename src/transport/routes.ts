import { OsError, type Bus, type Channel, type ScsiResult, type Transfer } from '../../native-shims/host.js';
import { hex, hexBytes } from '../common/text.js';
import type { AtaCommand, Command } from './command.js';
import {
  despiteSenseKey,
  interpretAta,
  interpretOsError,
  interpretScsi,
  withoutStaleRegisters,
  type Attempt,
} from './interpret.js';
import { toPassThrough, type SatForm } from './sat.js';

/** One way to put a command to a drive: a channel of the OS, and the form the command takes on it. */
export interface Route {
  name: string;
  /** The request, for `--verbose`. */
  describe(): string;
  attempt(): Promise<Attempt>;
}

export function routesFor(
  command: Command,
  channels: Channel[],
  timeoutSeconds: number,
  bus: Bus | null,
): Route[] {
  const transfer = transferOf(command, timeoutSeconds);
  return channels.flatMap((channel): Route[] => {
    if (channel.kind === 'ata') {
      if (command.protocol !== 'ata') return [];
      const describe = () =>
        `command ${hex(command.opcode)} feature ${hex(command.feature, 4)} count ${command.count} LBA ${hex(command.lba, 12)}`;
      return [
        {
          name: channel.name,
          describe,
          attempt: () =>
            channel
              .send({ ...command, ...transfer })
              .then((result) => interpretAta(withoutStaleRegisters(result, command)), asAttempt),
        },
      ];
    }
    const interpret = (result: ScsiResult) =>
      (command.protocol === 'ata' && command.wantsRegisters ? despiteSenseKey(result, bus) : null) ??
      interpretScsi(result, command.protocol === 'ata');
    const route = (name: string, cdb: () => Buffer): Route => ({
      name,
      describe: () => hexBytes(cdb()),
      attempt: () => channel.send({ cdb: cdb(), ...transfer }).then(interpret, asAttempt),
    });
    if (command.protocol === 'scsi') return [route(channel.name, () => command.cdb)];
    return satFormsFor(command).map((form) =>
      route(`${channel.name} ${form}`, () =>
        toPassThrough(form, command, transfer.direction, command.wantsRegisters ?? false),
      ),
    );
  });
}

function transferOf(command: Command, timeoutSeconds: number): Transfer {
  if (command.protocol === 'ata' && command.payload)
    return { direction: 'out', length: command.payload.length, payload: command.payload, timeoutSeconds };
  return { direction: command.length > 0 ? 'in' : 'none', length: command.length, timeoutSeconds };
}

function satFormsFor({ dma, extended }: AtaCommand): SatForm[] {
  if (dma) return ['sat16', 'udma'];
  return extended ? ['sat16'] : ['sat16', 'sat12'];
}

function asAttempt(error: unknown): Attempt {
  if (error instanceof OsError) return interpretOsError(error);
  throw error;
}
