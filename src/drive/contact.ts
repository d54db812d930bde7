/** First contact: what is at the other end, whether it is awake, and who it is, asked in the order that wakes nothing. */
import { asFailure, Failure } from '../common/failure.js';
import { exceptionsPage } from '../logs/scsi/exceptions.js';
import { DEVICE_TYPE, identifiersPage, standardInquiry, type Inquiry } from '../logs/scsi/inquiry.js';
import { decode, decodeIfSound } from '../logs/structure.js';
import { checkPowerMode } from '../transport/ata-commands.js';
import type { Refused } from '../transport/command.js';
import { inquiry as inquiryCommand, testUnitReady, VPD } from '../transport/scsi-commands.js';
import { Acquaintance, type Approach } from './acquaintance.js';
import { AtaContact } from './ata-contact.js';
import { AtaDrive } from './ata-drive.js';
import { scsiCondition, senseOf } from './condition.js';
import { scsiIdentity } from './identity.js';
import { notCovered } from './not-covered.js';
import { isSpunDown, scsiPower, UNKNOWN_POWER, type ScsiState } from './power.js';
import { asleep, blockedAdapter } from './refusals.js';
import { ScsiDrive } from './scsi-drive.js';
import type { Session } from './session.js';
import { volumeKind } from './volumes.js';

/** The protocol identifier that a UAS bridge gives its own port. */
const USB_ATTACHED_SCSI = 9;
const SEAGATE_USB = '0bc2:';

export type Drive = AtaDrive | ScsiDrive;

export interface Contact extends Pick<
  Acquaintance,
  'identity' | 'power' | 'condition' | 'readinessUnknown' | 'warnings'
> {
  /** The drive, or why it cannot be read. */
  drive: Drive | Failure;
}

export async function makeContact(session: Session, approach: Approach): Promise<Contact> {
  const learnt = new Acquaintance(session, approach);
  const drive = await new FirstContact(session, learnt).run().catch(asFailure);
  const { identity, power, condition, readinessUnknown, warnings } = learnt;
  return { drive, identity, power, condition, readinessUnknown, warnings };
}

class FirstContact {
  constructor(
    private readonly session: Session,
    private readonly learnt: Acquaintance,
  ) {}

  async run(): Promise<Drive> {
    const { adapter, contents, live } = this.session.connection;
    if (contents?.protocol === 'ata') return new AtaContact(this.learnt, null, false).ofDump();
    if (contents) return this.scsiDump();

    const inquiry = await this.inquire();
    if (inquiry) this.requireDisk(inquiry);
    if (inquiry) live?.meet(scsiIdentity({ inquiry }));
    if (!inquiry || inquiry.vendor === 'ATA' || adapter.bus === 'sata' || adapter.bus === 'usb') {
      const ata = await new AtaContact(this.learnt, inquiry, adapter.bus === 'usb').attempt();
      if (ata instanceof AtaDrive) return ata;
      throw await this.refusedAta(ata, inquiry);
    }
    if (adapter.bus === 'sas') return this.scsi(inquiry, await this.scsiState());
    return this.ataOrScsi(inquiry);
  }

  private async scsiDump(): Promise<ScsiDrive> {
    const inquiry = await this.session.askFor(standardInquiry, inquiryCommand());
    this.learnt.identity = inquiry && scsiIdentity({ inquiry });
    return new ScsiDrive(this.session, inquiry, UNKNOWN_POWER);
  }

  /** The vendor is not "ATA" and the OS does not know the bus: a SAS drive, or a SATA drive behind a bridge. */
  private async ataOrScsi(inquiry: Inquiry): Promise<Drive> {
    // A translator may turn REQUEST SENSE into an ATA command, and so abort a background SCT command.
    const early = this.learnt.approach.sctOnly ? null : await this.scsiState();
    const hasScsiPort = () => this.hasScsiPort(new ScsiDrive(this.session, inquiry, this.learnt.power));
    const ata = await new AtaContact(this.learnt, inquiry, true).attempt(hasScsiPort);
    if (ata instanceof AtaDrive) return ata;

    const state = early ?? (await this.scsiState());
    this.learnt.power = state.power;
    const { bus } = this.session.connection.adapter;
    // A SAS drive does not know the pass-through opcode. A bridge or a driver that blocks it objects to a field.
    if ((ata.outcome === 'no-translator' && bus === null) || (await hasScsiPort()))
      return this.scsi(inquiry, state);
    throw bus === 'raid' ? notCovered('raid-volume') : await this.refusedAta(ata, inquiry);
  }

  /** Null if the OS knows the drive to be SATA but takes no SCSI commands for it. */
  private async inquire(): Promise<Inquiry | null> {
    const { inquiry: cached, bus, kind } = this.session.connection.adapter;
    const known = decodeIfSound(standardInquiry, cached ?? undefined);
    if (known) return known;
    const reply = await this.session.ask(inquiryCommand());
    if (reply.outcome === 'blocked' && kind !== 'disk') throw notCovered(kind);
    if (reply.outcome === 'blocked' && bus === 'sata') return null;
    return decode(standardInquiry, this.session.accept(inquiryCommand(), reply).data).value;
  }

  /** Comes before any ATA command: to an optical drive, the short pass-through opcode means "erase the disc". */
  private requireDisk(inquiry: Inquiry): void {
    const { kind, bus } = this.session.connection.adapter;
    if (inquiry.deviceType === DEVICE_TYPE.optical) throw notCovered('optical');
    if (inquiry.deviceType !== DEVICE_TYPE.disk && inquiry.deviceType !== DEVICE_TYPE.zonedDisk) {
      throw new Failure(
        'unsupported',
        `This is not a disk (SCSI device type ${inquiry.deviceType}). \`hddlog list\` shows the drives of this host.`,
      );
    }
    const volume =
      kind === 'nvme' || kind === 'virtual' ? kind : volumeKind(`${inquiry.vendor} ${inquiry.product}`, bus);
    if (!volume) return;
    this.learnt.identity = scsiIdentity({ inquiry });
    throw notCovered(volume);
  }

  private async refusedAta(reply: Refused, inquiry: Inquiry | null): Promise<Failure> {
    if (reply.outcome === 'denied') return this.session.failure(checkPowerMode(), reply);
    const { adapter } = this.session.connection;
    this.learnt.identity = inquiry && scsiIdentity({ inquiry });
    // The question reaches the drive, whose power state cannot be had, and many other bridges choke on it.
    if (this.learnt.approach.wake && adapter.usb?.id.startsWith(SEAGATE_USB))
      await this.askEnclosure(inquiry);
    return blockedAdapter(reply, adapter);
  }

  /** Seagate's enclosures turn the drive's verdict into a SCSI page. Good news from it is too little to call a drive sound. */
  private async askEnclosure(inquiry: Inquiry | null): Promise<void> {
    const bytes = await new ScsiDrive(this.session, inquiry, UNKNOWN_POWER)
      .logPage(exceptionsPage.id)
      .catch(() => undefined);
    const exception = decodeIfSound(exceptionsPage, bytes)?.exception;
    if (exception?.kind === 'failure-predicted')
      this.learnt.condition = {
        passing: false,
        meaning: 'says through its enclosure that it is failing',
        code: exception.meaning,
      };
  }

  private async scsiState(): Promise<ScsiState> {
    const { learnt, session } = this;
    const answer = await scsiPower(session);
    if (session.lost) throw session.lost;
    const state =
      'outcome' in answer ? { power: UNKNOWN_POWER, condition: scsiCondition(senseOf(answer)) } : answer;
    if ('outcome' in answer && !state.condition) learnt.refuseAfter(answer);
    learnt.power = state.power;
    if (learnt.mustSleepOn)
      throw asleep(`The drive is ${state.power.state === 'stopped' ? 'stopped' : 'in standby'}`);
    if (isSpunDown(state.power)) session.connection.live?.expectSpinUp();
    return state;
  }

  private async hasScsiPort(drive: ScsiDrive): Promise<boolean> {
    const designators = await drive.decodedProductPage(VPD.identifiers, identifiersPage);
    return (
      designators?.some(
        ({ association, protocol }) =>
          association === 'port' && protocol !== null && protocol !== USB_ATTACHED_SCSI,
      ) ?? false
    );
  }

  private async scsi(cached: Inquiry, { power, condition }: ScsiState): Promise<ScsiDrive> {
    const { learnt, session } = this;
    // REQUEST SENSE need not tell of a state that the drive has reported before.
    const ready = condition ? null : await session.send(testUnitReady());
    learnt.condition = ready ? scsiCondition(senseOf(ready)) : condition;
    // An adapter that never carries the question leaves REQUEST SENSE as the only source.
    learnt.readinessUnknown = !learnt.condition && !['ok', 'blocked'].includes(ready?.outcome ?? 'ok');
    if (power.state === 'unknown' && !learnt.condition) learnt.goOnBlind();
    // The OS's copy keeps the old revision after a firmware update.
    const inquiry = decodeIfSound(standardInquiry, await session.read(inquiryCommand())) ?? cached;
    const drive = new ScsiDrive(session, inquiry, power);
    const facts = await drive.facts(inquiry);
    if (session.lost) throw session.lost;
    learnt.identity = scsiIdentity(facts);
    session.connection.live?.meet(learnt.identity);
    return drive;
  }
}
