import { PAGE } from '../common/bytes.js';
import { hex } from '../common/text.js';
import { shortReply } from '../drive/refusals.js';
import { streamErrors, type StreamErrors } from '../logs/ata/stream-errors.js';
import { readLog } from '../transport/ata-commands.js';
import { readAndClear } from './clearing-read.js';
import { byProtocol, sataOnly } from './reading.js';

export const streamLog = (address: number, direction: string) =>
  byProtocol<StreamErrors>({
    async ata(drive, reading) {
      const pages = await drive.requireLog(address, `${direction} stream error log (${hex(address)})`);
      // Any read erases the whole log, so all its pages must come in one command.
      const command = readLog({ access: 'gpl', address, first: 0, pages });
      const bytes = await readAndClear(drive, reading, command, address);
      if (bytes.length >= PAGE && bytes.length < command.length) reading.fail(shortReply(command, bytes));
      return reading.decode(streamErrors, wholePages(bytes));
    },
    scsi: sataOnly('stream error logs'),
  });

/** What is left of a short transfer is still worth decoding, since it cannot be repeated. */
export const wholePages = (bytes: Buffer): Buffer =>
  bytes.length > PAGE ? bytes.subarray(0, bytes.length - (bytes.length % PAGE)) : bytes;
