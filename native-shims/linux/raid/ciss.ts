/** HPE Smart Array and Microchip SmartPQI, through the ioctl that hpsa and smartpqi share. */
import { POINTER_SIZE } from '../../c-struct.js';
import { OsError, type OsFault, type ScsiRequest, type ScsiResult } from '../../host.js';
import {
  allowsCommand,
  commandLayout,
  identifyPhysical,
  LARGEST_TRANSFER,
  reportPhysical,
  THE_CONTROLLER,
  TYPES,
} from './ciss-commands.js';
import { devicesInList, memberOf, type Listed } from './ciss-replies.js';
import { noList, offTheList, senseIn, type Firmware, type InTurn, type Inventory } from './firmware.js';
import type { Ioctl } from './ioctl.js';

const { command: COMMAND, request: CCISS_PASSTHRU } = commandLayout(POINTER_SIZE);

/** An underrun is only a reply shorter than its buffer, and an overrun one that was cut to fit. */
const STATUS = { ok: 0, driveObjected: 1, underrun: 2, overrun: 3 };
const CHECK_CONDITION = 0x02;

const FAILURES: Record<number, [OsFault, string]> = {
  0x4: ['refused', 'the controller found the command invalid'],
  0x7: ['gone', "The controller has lost its connection to the drive. See the controller's log."],
  0x8: ['disturbed', 'The controller aborted the command. Try again.'],
  0xa: ['disturbed', 'The controller aborted the command. Try again.'],
  // Here the controller is answering, and says that the drive is not.
  0xb: ['timeout', "The controller says that the drive did not answer. See the controller's log."],
};

interface Answer extends ScsiResult {
  commandStatus: number;
}

export class Ciss implements Firmware {
  /** `node` is any sd or sg node of the controller's host. */
  constructor(
    private readonly node: string,
    private readonly ioctl: Ioctl,
  ) {}

  async inventory(inTurn: InTurn): Promise<Inventory> {
    const listed = (await this.list(inTurn, 'extended')) ?? (await this.list(inTurn, 'plain'));
    if (!listed) throw noList();
    const members = [];
    for (const [index, device] of listed.entries()) {
      if (!device.mayBeDrive) continue;
      const record =
        device.driveNumber === null ? null : await this.ask(inTurn, identifyPhysical(device.driveNumber));
      members.push(memberOf(index, device, record));
    }
    return {
      channelName: 'CISS',
      members: members.filter((member) => member !== null),
      drivesOf: () => null,
      passThrough: (index) => {
        const device = listed[index];
        if (!device)
          return new OsError(
            'missing',
            'The controller has no drive of that index. `hddlog list` shows the drives of this host.',
          );
        if (!device.mayBeDrive)
          return new OsError(
            'failed',
            'This is an enclosure or a part of the controller. `hddlog list` shows the drives of this host.',
          );
        return (request, inTurn) => this.send(device.address, request, inTurn);
      },
      smartctl: (index) => ({ device: this.node, type: `cciss,${index}` }),
    };
  }

  private async send(address: Buffer, request: ScsiRequest, inTurn: InTurn): Promise<ScsiResult> {
    if (request.length > LARGEST_TRANSFER)
      throw new OsError('refused', 'the controller carries less than 64 KiB at a time');
    const { commandStatus, ...result } = await this.exchange(inTurn, address, request);
    if (commandStatus > STATUS.overrun) {
      throw new OsError(
        ...(FAILURES[commandStatus] ?? [
          'failed',
          `The controller gave status ${commandStatus.toString(16)}h. See the controller's log.`,
        ]),
      );
    }
    const lacksSense = result.status === 0 || result.status === CHECK_CONDITION;
    if (commandStatus === STATUS.driveObjected && lacksSense && result.sense.length === 0)
      throw new OsError('unexplained', 'the controller passed on an error without its sense data');
    return result;
  }

  private async list(inTurn: InTurn, format: 'plain' | 'extended'): Promise<Listed[] | null> {
    const reply = await this.ask(inTurn, reportPhysical(format));
    return reply && devicesInList(reply);
  }

  /** The whole buffer, or null if the firmware refuses. */
  private async ask(inTurn: InTurn, request: ScsiRequest): Promise<Buffer | null> {
    const { commandStatus, data } = await this.exchange(inTurn, THE_CONTROLLER, request);
    const answered = commandStatus !== STATUS.driveObjected && commandStatus <= STATUS.overrun;
    return answered ? Buffer.concat([data], request.length) : null;
  }

  /** Every command goes through here. */
  private async exchange(inTurn: InTurn, address: Buffer, request: ScsiRequest): Promise<Answer> {
    const { cdb, direction, length } = request;
    if (!allowsCommand(address, TYPES[direction], cdb))
      throw offTheList(`CISS command ${cdb.toString('hex')} for ${address.toString('hex')}`);
    const data = Buffer.alloc(length);
    request.payload?.copy(data);
    const command = await inTurn(() =>
      this.ioctl(this.node, CCISS_PASSTHRU, (addressOf) =>
        COMMAND.create({
          LUN_info: address,
          CDBLen: cdb.length,
          Type: TYPES[direction],
          Timeout: Math.min(Math.ceil(request.timeoutSeconds), 0xffff),
          CDB: cdb,
          buf_size: length,
          buf: addressOf(data),
        }),
      ),
    );
    const commandStatus = COMMAND.get(command, 'CommandStatus');
    // smartpqi gives no residual, so that a short reply ends in zeros.
    const missing =
      commandStatus === STATUS.underrun ? Math.min(COMMAND.get(command, 'ResidualCnt'), length) : 0;
    return {
      commandStatus,
      status: COMMAND.get(command, 'ScsiStatus'),
      sense: senseIn(COMMAND.bytes(command, 'SenseInfo').subarray(0, COMMAND.get(command, 'SenseLen'))),
      data: data.subarray(0, direction === 'in' ? length - missing : 0),
    };
  }
}
