// The kinds of source, and what each can do. Other files ask for an ability, never for a kind.

export type Medium = 'device' | 'capture' | 'dump' | 'smartctl';

export interface Abilities {
  /** What to call it in a sentence. */
  noun: string;
  /** The drive itself, now: a command can act on it, and `check` remembers it. */
  live: boolean;
  /** It has all that the drive has, so what is absent the drive lacks. Elsewhere what is absent is unknown. */
  whole: boolean;
  /** It has the drive's own bytes, and not only another tool's reading of them. */
  bytes: boolean;
}

const MEDIA: Record<Medium, Abilities> = {
  device: { noun: 'drive', live: true, whole: true, bytes: true },
  capture: { noun: 'capture', live: false, whole: true, bytes: true },
  dump: { noun: 'dump', live: false, whole: false, bytes: true },
  smartctl: { noun: 'smartctl report', live: false, whole: false, bytes: false },
};

const UNOPENED: Abilities = { noun: 'source', live: false, whole: true, bytes: false };

export const abilitiesOf = ({ medium }: { medium: Medium | null }): Abilities =>
  medium === null ? UNOPENED : MEDIA[medium];

/** The sentence for something that is not in a source. */
export const absence = ({ whole, noun }: Abilities, what: string): string =>
  whole ? `The drive has no ${what}.` : `This ${noun} holds no ${what}.`;
