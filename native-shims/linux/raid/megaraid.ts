/** MegaRAID and Dell PERC, through the ioctl of megaraid_sas. */
import { POINTER_SIZE } from '../../c-struct.js';
import { OsError, type OsFault, type ScsiRequest, type ScsiResult } from '../../host.js';
import { noList, offTheList, senseIn, type Firmware, type InTurn, type Inventory } from './firmware.js';
import type { Ioctl } from './ioctl.js';
import {
  allowsFrame,
  FRAME,
  packetLayout,
  passThroughFrame,
  QUESTION,
  questionFrame,
  SENSE_CAPACITY,
} from './megaraid-frames.js';
import { drivesInList, drivesOfVolume, INFO_SIZE, LIST_SIZE, withInfo } from './megaraid-replies.js';

const LAYOUT = packetLayout(POINTER_SIZE);

/** The list of drives has 16 bits for an ID, and a frame only 8. */
const HIGHEST_ID = 0xff;
const USUAL_CONFIGURATION_SIZE = 4096;
/** More than 256 volumes on 128 arrays need. The kernel must find it in one piece. */
const LARGEST_REPLY = 128 * 1024;

const TEST_UNIT_READY = 0x00;
const STATUS = { ok: 0x00, driveObjected: 0x2d, reserved: 0x2f };
const SCSI_STATUS = { good: 0x00, checkCondition: 0x02, reservationConflict: 0x18 };

const FAILURES: Record<number, [OsFault, string]> = {
  0x01: ['refused', 'the controller does not know the command'],
  0x03: ['refused', 'the controller rejected a parameter'],
  0x0c: ['gone', 'The controller has no drive of that ID. `hddlog list` shows the drives of this host.'],
  [STATUS.driveObjected]: ['unexplained', 'the controller passed on an error without its sense data'],
  0x2e: ['failed', "The controller could not get the command to the drive. See the controller's log."],
};

interface Answer {
  status: number;
  data: Buffer;
  sense: Buffer;
}

export class MegaRaid implements Firmware {
  /** Set once the controller has failed a command for having no buffer. */
  private needsBuffer = false;

  constructor(
    private readonly host: number,
    private readonly node: string,
    private readonly ioctl: Ioctl,
  ) {}

  async inventory(inTurn: InTurn): Promise<Inventory> {
    const list = await this.askForAll(inTurn, QUESTION.driveList, LIST_SIZE);
    if (!list) throw noList();
    const members = [];
    for (const member of drivesInList(list)) {
      const info = await this.ask(inTurn, questionFrame(QUESTION.driveInfo, INFO_SIZE, member.id));
      members.push(info ? withInfo(member, info) : member);
    }
    const configuration = await this.askForAll(inTurn, QUESTION.configuration, USUAL_CONFIGURATION_SIZE);
    return {
      channelName: 'MegaRAID',
      members,
      drivesOf: (channel, target) => configuration && drivesOfVolume(configuration, channel, target),
      passThrough: (id) =>
        id > HIGHEST_ID
          ? new OsError(
              'failed',
              `MegaRAID can pass commands only to IDs up to ${HIGHEST_ID}, and would send them to another drive. Use the controller's tool.`,
            )
          : (request, inTurn) => this.send(id, request, inTurn),
      smartctl: (id) => ({ device: `/dev/bus/${this.host}`, type: `megaraid,${id}` }),
    };
  }

  private async send(id: number, request: ScsiRequest, inTurn: InTurn): Promise<ScsiResult> {
    if (request.direction === 'out') throw new OsError('refused', 'hddlog sends no write through MegaRAID');
    if (request.cdb[0] === TEST_UNIT_READY)
      throw new OsError('refused', 'MegaRAID is known to reject it, and may count that against the drive');
    const isPadded = request.length === 0 && this.needsBuffer;
    const frame = passThroughFrame(id, isPadded ? { ...request, length: 4 } : request);
    const { status, data, sense } = await this.exchange(inTurn, frame);
    if (request.length === 0 && !isPadded && isInternalFailure(sense)) {
      this.needsBuffer = true;
      return this.send(id, request, inTurn);
    }

    // The driver gives no residual, so a short reply ends in zeros.
    const result = (scsiStatus: number) => ({
      status: scsiStatus,
      sense,
      data: data.subarray(0, request.length),
    });
    if (status === STATUS.ok) return result(SCSI_STATUS.good);
    if (status === STATUS.reserved) return result(SCSI_STATUS.reservationConflict);
    if (status === STATUS.driveObjected && sense.length > 0) return result(SCSI_STATUS.checkCondition);
    throw new OsError(
      ...(FAILURES[status] ?? [
        'failed',
        `The controller gave status ${status.toString(16)}h. See the controller's log.`,
      ]),
    );
  }

  /** For a reply that starts with the size that it needs. Null if it is refused, left blank or cannot be had whole. */
  private async askForAll(inTurn: InTurn, opcode: number, usualSize: number): Promise<Buffer | null> {
    const reply = await this.ask(inTurn, questionFrame(opcode, usualSize));
    const size = reply?.readUInt32LE(0) ?? 0;
    if (size === 0 || size > LARGEST_REPLY) return null;
    return size > usualSize ? this.ask(inTurn, questionFrame(opcode, size)) : reply;
  }

  /** Null if the firmware refuses. */
  private async ask(inTurn: InTurn, frame: Buffer): Promise<Buffer | null> {
    const { status, data } = await this.exchange(inTurn, frame);
    return status === STATUS.ok ? data : null;
  }

  /** Every frame goes through here. */
  private async exchange(inTurn: InTurn, frame: Buffer): Promise<Answer> {
    if (!allowsFrame(frame)) throw offTheList(`MegaRAID frame ${frame.toString('hex', 0, 48)}`);
    const data = Buffer.alloc(frame.readUInt32LE(FRAME.data_xfer_len));
    const sense = Buffer.alloc(SENSE_CAPACITY);
    const packet = await inTurn(() =>
      this.ioctl(this.node, LAYOUT.request, (addressOf) =>
        LAYOUT.wrap(this.host, frame, data, sense, addressOf),
      ),
    );
    return { status: LAYOUT.statusOf(packet), data, sense: senseIn(sense) };
  }
}

/** 04/44/00 in fixed format, with which QEMU's MegaRAID fails any frame that has no buffer. */
const isInternalFailure = (sense: Buffer): boolean =>
  ((sense[0] ?? 0) & 0x7f) === 0x70 && sense[2] === 0x04 && sense[12] === 0x44;
