/** First contact: what is at the other end, whether it is awake, and who it is, asked in the order that wakes nothing. */
import { asFailure, Failure } from '../common/failure.js';
import { identify } from '../logs/ata/identify.js';
import { DEVICE_TYPE, identifiersPage, standardInquiry, type Inquiry } from '../logs/scsi/inquiry.js';
import { decode, decodeIfSound } from '../logs/structure.js';
import { checkPowerMode, identifyDevice } from '../transport/ata-commands.js';
import { refusedByAdapter, type Refused, type Reply } from '../transport/command.js';
import { inquiry as inquiryCommand, VPD } from '../transport/scsi-commands.js';
import { AtaDrive } from './ata-drive.js';
import { ataIdentity, scsiIdentity, type Identity } from './identity.js';
import { notCovered } from './not-covered.js';
import { ataPower, isSpunDown, scsiPower, UNKNOWN_POWER, type Power } from './power.js';
import { asleep, blockedAdapter } from './refusals.js';
import { ScsiDrive } from './scsi-drive.js';
import { Sct } from './sct.js';
import type { Session } from './session.js';
import { volumeKind } from './volumes.js';

/** The protocol identifier that a UAS bridge gives its own port. */
const USB_ATTACHED_SCSI = 9;

export type Drive = AtaDrive | ScsiDrive;

export interface Contact {
  /** The drive, or why it cannot be read. */
  drive: Drive | Failure;
  identity: Identity | null;
  power: Power;
  warnings: string[];
}

export interface Approach {
  wake: boolean;
  /** Only SCT status is wanted: read it before anything else, and send no more if that would do harm. */
  sctOnly: boolean;
}

export async function makeContact(session: Session, approach: Approach): Promise<Contact> {
  const contact = new FirstContact(session, approach);
  const drive = await contact.run().catch(asFailure);
  return { drive, identity: contact.identity, power: contact.power, warnings: contact.warnings };
}

/** Keeps what it has learnt, since that is worth reporting even when a later step fails. */
class FirstContact {
  identity: Identity | null = null;
  power = UNKNOWN_POWER;
  readonly warnings: string[] = [];

  constructor(
    private readonly session: Session,
    private readonly approach: Approach,
  ) {}

  async run(): Promise<Drive> {
    const { adapter, contents } = this.session.connection;
    if (contents)
      return contents.protocol === 'ata' ? this.ataDump() : new ScsiDrive(this.session, null, this.power);

    const inquiry = await this.inquire();
    if (inquiry) this.requireDisk(inquiry);
    const surelyAta = !inquiry || inquiry.vendor === 'ATA' || adapter.bus === 'sata';
    if (surelyAta || adapter.bus === 'usb') {
      const ata = await this.tryAta(!surelyAta);
      if (ata instanceof AtaDrive) return ata;
      throw this.refusedAta(ata, inquiry);
    }
    if (adapter.bus === 'sas') return this.scsi(inquiry, await this.scsiPower());
    return this.ataOrScsi(inquiry);
  }

  /** The vendor is not "ATA" and the OS does not know the bus: a SAS drive, or a SATA drive behind a bridge. */
  private async ataOrScsi(inquiry: Inquiry): Promise<Drive> {
    // A translator may turn REQUEST SENSE into an ATA command, and so abort a background SCT command.
    const early = this.approach.sctOnly ? null : await this.scsiPower();
    const ata = await this.tryAta(true);
    if (ata instanceof AtaDrive) return ata;

    const drive = new ScsiDrive(this.session, inquiry, early ?? (await this.scsiPower()));
    const { bus } = this.session.connection.adapter;
    // A SAS drive does not know the pass-through opcode. A bridge or a driver that blocks it objects to a field.
    const native = (ata.outcome === 'no-translator' && bus === null) || (await this.hasScsiPort(drive));
    if (native) return this.scsi(inquiry, drive.power);
    throw bus === 'raid' ? notCovered('raid-volume') : this.refusedAta(ata, inquiry);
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
    this.identity = scsiIdentity({ inquiry });
    throw notCovered(volume);
  }

  /** The drive, or the refusal that showed that ATA commands do not get through. */
  private async tryAta(bridged: boolean): Promise<AtaDrive | Refused> {
    const sct = new Sct(this.session, bridged);
    const unnamed = (warning: string) => {
      this.warnings.push(warning);
      return new AtaDrive(this.session, sct, null, this.power);
    };
    const peeked = this.approach.sctOnly ? await sct.peek() : null;
    if (peeked?.status?.running)
      return unnamed(
        'An SCT command is running in the background, so nothing else was sent: any command would abort it.',
      );
    if (peeked && !peeked.status && ['ok', 'failed'].includes(peeked.reply.outcome))
      return unnamed('Nothing else was sent, in case an SCT command is running in the background.');

    const reply = await this.checkPowerMode();
    if (reply.outcome !== 'ok' && (refusedByAdapter(reply) || reply.outcome === 'denied')) return reply;
    if (reply.outcome === 'not-scsi' || reply.outcome === 'stopped' || this.session.lost)
      this.session.accept(checkPowerMode(), reply);

    this.power = ataPower(reply);
    // The SCT status has a state too, and reading it wakes nothing.
    const sctState = this.power.state === 'unknown' ? (await sct.peek()).status?.state : undefined;
    if (sctState === 'standby' || sctState === 'sleep') this.power = { ...this.power, state: 'standby' };
    if (this.power.state === 'unknown' && !sctState)
      this.goOnBlind(reply.outcome === 'failed' ? reply : null);
    if (isSpunDown(this.power) && !this.approach.wake) {
      if (peeked?.status)
        return unnamed('The drive is in standby and was left so; only its SCT status was read.');
      throw asleep('The drive is in standby');
    }
    if (isSpunDown(this.power) || this.power.state === 'unknown') this.session.connection.expectSpinUp?.();
    return this.identifyAta(sct);
  }

  private async checkPowerMode(): Promise<Reply> {
    const reply = await this.session.send(checkPowerMode());
    // usb-storage cuts the first long sense reply short, and the registers with it.
    return reply.outcome === 'ok' && !reply.registers ? this.session.send(checkPowerMode()) : reply;
  }

  /** Where the power state can never be had, to skip the drive would be to skip it for ever. A check that failed is another matter. */
  private goOnBlind(failure: Refused | null): void {
    if (this.approach.wake) return;
    if (failure)
      throw new Failure(
        'failed',
        `The power check failed, so the drive was left alone; --wake reads it regardless. ${failure.detail}`,
      );
    this.warnings.push(
      'The power state could not be had, so the drive was read whether or not it was asleep.',
    );
  }

  private async identifyAta(sct: Sct): Promise<AtaDrive | Refused> {
    const reply = await this.session.ask(identifyDevice());
    if (reply.outcome !== 'ok' && refusedByAdapter(reply)) return reply;
    return this.named(sct, this.session.accept(identifyDevice(), reply).data);
  }

  private async ataDump(): Promise<AtaDrive> {
    const sct = new Sct(this.session, false);
    const reply = await this.session.ask(identifyDevice());
    return reply.outcome === 'ok'
      ? this.named(sct, reply.data)
      : new AtaDrive(this.session, sct, null, this.power);
  }

  private named(sct: Sct, bytes: Buffer): AtaDrive {
    const { value, fault } = decode(identify, bytes);
    if (fault) this.warnings.push(`${fault} The drive's name and abilities may be wrong.`);
    this.identity = ataIdentity(value);
    return new AtaDrive(this.session, sct, value, this.power);
  }

  private refusedAta(reply: Refused, inquiry: Inquiry | null): Failure {
    if (reply.outcome === 'denied') return this.session.failure(checkPowerMode(), reply);
    this.identity = inquiry && scsiIdentity({ inquiry });
    return blockedAdapter(reply, this.session.connection.adapter);
  }

  private async scsiPower(): Promise<Power> {
    const answer = await scsiPower(this.session);
    if (this.session.lost) throw this.session.lost;
    if ('outcome' in answer) this.goOnBlind(answer);
    else this.power = answer;
    if (isSpunDown(this.power) && !this.approach.wake)
      throw asleep(`The drive is ${this.power.state === 'stopped' ? 'stopped' : 'in standby'}`);
    if (isSpunDown(this.power)) this.session.connection.expectSpinUp?.();
    return this.power;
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

  private async scsi(cached: Inquiry, power: Power): Promise<ScsiDrive> {
    this.power = power;
    if (power.state === 'unknown') this.goOnBlind(null);
    // The OS's copy keeps the old revision after a firmware update.
    const inquiry = decodeIfSound(standardInquiry, await this.session.read(inquiryCommand())) ?? cached;
    const drive = new ScsiDrive(this.session, inquiry, power);
    const facts = await drive.facts(inquiry);
    if (this.session.lost) throw this.session.lost;
    this.identity = scsiIdentity(facts);
    return drive;
  }
}
