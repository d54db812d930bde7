/** The kinds of thing that may be known of a model. */

/** The kinds of ATA command that one may have to do without. */
export type Avoided = 'identify' | 'directory' | 'selfTestLog' | 'sct' | 'dma' | 'everything';

export interface Hazard {
  /** Who it is about, for the manual. */
  name: string;
  avoid: Avoided;
  /** What the command does, as a clause. */
  harm: string;
  /** The harm comes of asking again and again, so the log's own command may ask once. */
  onlyIfPolled?: true;
}

/** How a model fills in its attributes and logs, where it departs from the custom. */
export interface Readings {
  /** How many counts of attribute 9 make an hour. */
  ticksPerHour?: number;
  /** Attribute 5 has 32 bits, where other makers keep a second count above the first 16. */
  wideReallocated?: true;
  /** Attributes 1 and 7 count operations in their low 32 bits, and only the rest are errors. */
  countsOperations?: true;
  /** The attributes whose value falls from 100 as the flash wears. The first that the drive has is the one. */
  wear?: number[];
  /** The error log's count may have its two bytes exchanged. */
  swapsErrorCount?: true;
  /** A self-test that has finished may go on being given as running, with nothing left to do. */
  staleSelfTest?: true;
}
