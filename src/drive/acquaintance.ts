import { Failure } from '../common/failure.js';
import type { Refused } from '../transport/command.js';
import type { Identity } from './identity.js';
import { isSpunDown, UNKNOWN_POWER } from './power.js';
import type { Condition } from './readiness.js';
import type { Session } from './session.js';

export interface Approach {
  /** The drive may be read whatever its power state: the user said so, or nothing in it spins. */
  wake: boolean;
  /** Only SCT status is wanted: read it before anything else, and send no more if that would do harm. */
  sctOnly: boolean;
}

/** What first contact has learnt so far, which is worth reporting even when a later step fails. */
export class Acquaintance {
  identity: Identity | null = null;
  power = UNKNOWN_POWER;
  condition: Condition | null = null;
  readinessUnknown = false;
  readonly warnings: string[] = [];

  constructor(
    readonly session: Session,
    readonly approach: Approach,
  ) {}

  get mustSleepOn(): boolean {
    return isSpunDown(this.power) && !this.approach.wake;
  }

  /** A power check that failed is no licence to wake the drive. */
  refuseAfter(failure: Refused): void {
    if (this.approach.wake) return;
    throw new Failure(
      'failed',
      `The power check failed, so the drive was left alone; --wake reads it regardless. ${failure.detail}`,
    );
  }

  /** Where the power state can never be had, to skip the drive would be to skip it for ever. */
  goOnBlind(): void {
    if (!this.approach.wake)
      this.warnings.push(
        'The power state could not be had, so the drive was read whether or not it was asleep.',
      );
  }
}
