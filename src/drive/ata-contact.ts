/** First contact with what may be a SATA drive. */
import { isZero } from '../common/bytes.js';
import { identify } from '../logs/ata/identify.js';
import type { Inquiry } from '../logs/scsi/inquiry.js';
import { decode } from '../logs/structure.js';
import { checkPowerMode, identifyDevice } from '../transport/ata-commands.js';
import { refusedByAdapter, type Refused, type Reply } from '../transport/command.js';
import type { Acquaintance } from './acquaintance.js';
import { AtaDrive } from './ata-drive.js';
import { ataCondition } from './condition.js';
import { ataIdentity, translatedIdentity } from './identity.js';
import { ataPower, isSpunDown } from './power.js';
import { asleep } from './refusals.js';
import { Sct } from './sct.js';
import type { Session } from './session.js';

/** LaCie's Rugged SSD4 has SMART on, and clears the bit that says so. */
const HIDES_SMART_ENABLED = '059f:113b';

export class AtaContact {
  private readonly session: Session;
  private readonly sct: Sct;

  constructor(
    private readonly learnt: Acquaintance,
    private readonly inquiry: Inquiry | null,
    /** The translator is a USB bridge, or may be. */
    private readonly bridged: boolean,
  ) {
    this.session = learnt.session;
    this.sct = new Sct(this.session, bridged);
  }

  /**
   * The drive, or the refusal that showed that ATA commands do not get through.
   * `isScsi` can tell otherwise that there is no ATA drive, and so spare a SAS drive more commands that it does not know.
   */
  async attempt(isScsi = () => Promise.resolve(false)): Promise<AtaDrive | Refused> {
    const { learnt, session, sct } = this;
    const peeked = learnt.approach.sctOnly ? await sct.peek() : null;
    if (peeked?.status?.running)
      return this.unnamed(
        'An SCT command is running in the background, so nothing else was sent: any command would abort it.',
      );
    if (peeked && !peeked.status && ['ok', 'failed'].includes(peeked.reply.outcome))
      return this.unnamed('Nothing else was sent, in case an SCT command is running in the background.');

    const reply = await this.checkPowerMode();
    // Some bridges refuse every command without data and carry the rest, so this refusal alone settles nothing.
    const refusal = reply.outcome !== 'ok' && refusedByAdapter(reply) ? reply : null;
    if (reply.outcome === 'denied') return reply;
    // A broken SAS drive may answer with its state, rather than that it does not know the command.
    if (reply.outcome !== 'ok' && (refusal ?? reply.outcome === 'failed') && (await isScsi())) return reply;
    if (['not-scsi', 'stopped', 'withheld'].includes(reply.outcome) || session.lost)
      session.accept(checkPowerMode(), reply);
    learnt.condition = ataCondition(reply);

    const isKnown = await this.learnPower(reply);
    if (!isKnown && reply.outcome === 'failed') learnt.refuseAfter(reply);
    if (learnt.mustSleepOn) {
      if (peeked?.status)
        return this.unnamed('The drive is in standby and was left so; only its SCT status was read.');
      throw asleep('The drive is in standby');
    }
    if (!isKnown || isSpunDown(learnt.power)) session.connection.live?.expectSpinUp();
    const drive = await this.identify(refusal);
    if (!isKnown && drive instanceof AtaDrive) learnt.goOnBlind();
    return drive;
  }

  async ofDump(): Promise<AtaDrive> {
    const reply = await this.session.ask(identifyDevice());
    return reply.outcome === 'ok' ? this.named(reply.data) : this.unnamed();
  }

  private async checkPowerMode(): Promise<Reply> {
    const reply = await this.session.send(checkPowerMode());
    // usb-storage cuts the first long sense reply short, and the registers with it.
    return reply.outcome === 'ok' && !reply.registers ? this.session.send(checkPowerMode()) : reply;
  }

  /** Whether it is now known if the drive is spinning. */
  private async learnPower(reply: Reply): Promise<boolean> {
    const { learnt } = this;
    learnt.power = ataPower(reply);
    if (learnt.power.state !== 'unknown') return true;
    // The SCT status has a state too, and reading it wakes nothing.
    const state = (await this.sct.peek()).status?.state;
    if (state === 'standby' || state === 'sleep') learnt.power = { ...learnt.power, state: 'standby' };
    return state !== undefined;
  }

  private async identify(earlier: Refused | null): Promise<AtaDrive | Refused> {
    const reply = await this.session.ask(identifyDevice());
    if (reply.outcome === 'withheld') {
      this.learnt.identity = this.inquiry && translatedIdentity(this.inquiry);
      return this.unnamed();
    }
    const broughtNothing = reply.outcome !== 'ok' || isZero(reply.data);
    if (earlier && broughtNothing && !this.session.lost) return earlier;
    if (reply.outcome !== 'ok' && refusedByAdapter(reply)) return reply;
    this.learnt.condition ??= ataCondition(reply);
    return this.named(this.session.accept(identifyDevice(), reply).data);
  }

  private named(bytes: Buffer): AtaDrive {
    const { learnt, session } = this;
    const { value, fault } = decode(identify, bytes);
    if (fault) learnt.warnings.push(`${fault} The drive's name and abilities may be wrong.`);
    if (session.connection.adapter.usb?.id === HIDES_SMART_ENABLED) value.features.smartEnabled = true;
    learnt.identity = ataIdentity(value);
    session.connection.live?.meet(learnt.identity, value.security?.locked);
    if (session.source.whole) this.sct.suit(value.features);
    return new AtaDrive(session, this.sct, value, learnt.power, this.bridged);
  }

  private unnamed(...warnings: string[]): AtaDrive {
    this.learnt.warnings.push(...warnings);
    return new AtaDrive(this.session, this.sct, null, this.learnt.power, this.bridged);
  }
}
