import { DIRECTORIES } from '../drive/ata-drive.js';
import { describeLog, type Directory } from '../logs/ata/directory.js';
import { describeLogPage, supportedPages, supportedSubpages } from '../logs/scsi/supported-pages.js';
import { decodeIfSound } from '../logs/structure.js';
import { LOG, type LogAccess } from '../transport/ata-commands.js';
import { byProtocol } from './reading.js';

export interface ListedLog {
  /** The log address on SATA, the page code on SAS. */
  address: number;
  subpage: number | null;
  name: string;
  /** Its size in each of a SATA drive's two directories. */
  gplPages: number | null;
  smartPages: number | null;
  /** What reading it does to the drive. */
  sideEffect: string | null;
}

export interface Logs {
  logs: ListedLog[];
}

export const readLogs = byProtocol<Logs>({
  async ata(drive, reading) {
    const directory = (access: LogAccess) =>
      reading.optional(async () =>
        drive.offers(access)
          ? reading.decode(DIRECTORIES[access], await drive.log(access, LOG.directory))
          : null,
      );
    const [gpl, smart] = [await directory('gpl'), await directory('smart')];
    reading.requireSomething('log directory');
    return ataLogs(gpl, smart);
  },

  async scsi(drive, reading) {
    const pages = await reading.optional(async () =>
      reading.decode(supportedPages, await drive.pageList(supportedPages)),
    );
    const subpages = await reading.optional(async () => {
      const bytes = await drive.pageList(supportedSubpages);
      // A drive that predates subpages may answer with the plain list.
      return decodeIfSound(supportedSubpages, bytes) && reading.decode(supportedSubpages, bytes);
    });
    reading.requireSomething('list of log pages');
    const ids = new Map([...(pages ?? []), ...(subpages ?? [])].map((id) => [256 * id[0] + id[1], id]));
    const sorted = [...ids].sort(([a], [b]) => a - b).map(([, id]) => id);
    return {
      logs: sorted.map((id) => ({
        address: id[0],
        subpage: id[1],
        ...describeLogPage(id),
        gplPages: null,
        smartPages: null,
      })),
    };
  },
});

export function ataLogs(gpl: Directory | null, smart: Directory | null): Logs {
  const addresses = [...new Set([...(gpl?.keys() ?? []), ...(smart?.keys() ?? [])])].sort((a, b) => a - b);
  return {
    logs: addresses.map((address) => ({
      address,
      subpage: null,
      ...describeLog(address),
      gplPages: gpl?.get(address) ?? null,
      smartPages: smart?.get(address) ?? null,
    })),
  };
}
