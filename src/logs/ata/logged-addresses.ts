/**
 * The addresses in an error log. The extended log interleaves an address's six bytes, as the registers of a parallel
 * drive did, but about one drive in fifty writes them in plain order. That goes by firmware, and some drives do it for
 * the error and not for the commands, so the order is told from the addresses themselves and not from the model.
 */
import { addressesMedium, uses28BitLba } from './command-names.js';

/** An address as a log has it: 24 bits of the older logs, or 48 read as interleaved, and the DEVICE register. */
export interface Addressed {
  lba: number;
  device: number;
}

interface RecordedCommand extends Addressed {
  opcode: number;
}

interface RecordedEntry extends Addressed {
  /** The command that failed, then those before it. */
  commands: RecordedCommand[];
}

type Settled<T> = Omit<T, keyof Addressed> & { lba: number | null; lbaSaturated?: true };

export type SettledEntry<Entry extends RecordedEntry> = Omit<Settled<Entry>, 'commands'> & {
  commands: Settled<Entry['commands'][number]>[];
};

/** Which byte of the address each byte of the extended log's field is. */
export const INTERLEAVING = [0, 3, 1, 4, 2, 5];

const byteOf = (lba: number, byte: number) => Math.floor(lba / 256 ** byte) % 256;

type Order = (lba: number, opcode: number) => number;

const standard: Order = (lba) => lba;
const plain: Order = (lba) => INTERLEAVING.reduce((sum, byte, i) => sum + byteOf(lba, byte) * 256 ** i, 0);
const plainUndone: Order = (lba) =>
  INTERLEAVING.reduce((sum, byte, i) => sum + byteOf(lba, i) * 256 ** byte, 0);
/** Some Hitachi drives leave an earlier command's bytes in the upper half of a 28-bit command's address. */
const lowerHalf: Order = (lba, opcode) => (uses28BitLba(opcode) ? lba % 2 ** 24 : lba);

const ORDERS = {
  summary: [standard],
  extended: [standard, plain, lowerHalf],
  // smartctl corrects the order by model, and so spoils it on those firmwares of the model that had it right.
  'extended, as smartctl prints it': [standard, plain, lowerHalf, plainUndone],
};

export type AddressOrigin = keyof typeof ORDERS;

/** The most blocks that one command covers. */
const LONGEST_TRANSFER = 0x10000;

/** What the older logs give for every address that does not fit in their 28 bits. No 28-bit command reaches it. */
const SATURATED = 2 ** 28 - 1;
const NO_ADDRESS = 2 ** 48 - 1;

/** Gives each entry and command its true address, or null if it is saturated or no reading of it lies on a drive of `blocks`. */
export function settleAddresses<Entry extends RecordedEntry>(
  entries: Entry[],
  blocks: number | null,
  origin: AddressOrigin,
): SettledEntry<Entry>[] {
  const read = ({ lba, device }: Addressed, opcode: number, order: Order) => {
    const ordered = order(lba, opcode);
    const topInDevice = origin === 'summary' || (uses28BitLba(opcode) && ordered < 2 ** 24);
    return ordered + (topInDevice ? (device & 0x0f) * 2 ** 24 : 0);
  };
  const onDrive = (lba: number) => (blocks ? lba < blocks : lba !== NO_ADDRESS);
  const ofError = (entry: Entry, order: Order) => read(entry, entry.commands[0]?.opcode ?? 0, order);
  const ofTransfers = (entry: Entry, order: Order) =>
    entry.commands.filter(({ opcode }) => addressesMedium(opcode)).map((it) => read(it, it.opcode, order));

  // An error lies within the transfer that met it, which tells the order even where several give a place on the drive.
  const agreement = ([commandOrder, errorOrder]: [Order, Order]) =>
    entries.filter((entry) => {
      const lba = ofError(entry, errorOrder);
      return ofTransfers(entry, commandOrder).some((first) => lba >= first && lba < first + LONGEST_TRANSFER);
    }).length;
  const possible = ORDERS[origin].filter((order) =>
    entries.every((entry) => ofTransfers(entry, order).every(onDrive)),
  );
  const commandOrders = possible.length === 0 || possible.includes(standard) ? [standard] : possible;
  // An error's upper half is not thrown away unless those of the commands are junk too.
  const errorOrders = ORDERS[origin].filter((order) => order !== lowerHalf);
  const [commandOrder, errorOrder] = commandOrders
    .flatMap((order) => [order, ...errorOrders].map((other): [Order, Order] => [order, other]))
    .reduce((best, pair) => (agreement(pair) > agreement(best) ? pair : best));

  const withAddress = <T extends Addressed>(record: T, lba: number, isPlace: boolean, opcode: number) => {
    const has28Bits = origin === 'summary' || uses28BitLba(opcode);
    const isSaturated = isPlace && has28Bits && lba === SATURATED && onDrive(lba);
    const settled = isSaturated
      ? { ...record, lba: null, lbaSaturated: true }
      : { ...record, lba: !isPlace || onDrive(lba) ? lba : null };
    Reflect.deleteProperty(settled, 'device');
    return settled as Settled<T>;
  };
  return entries.map((entry) => ({
    ...withAddress(entry, ofError(entry, errorOrder), true, entry.commands[0]?.opcode ?? 0),
    commands: entry.commands.map((command) =>
      withAddress(
        command,
        read(command, command.opcode, commandOrder),
        addressesMedium(command.opcode),
        command.opcode,
      ),
    ),
  }));
}
