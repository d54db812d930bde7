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

/** How an attribute gives an SSD's wear. logs/ata/wear-scales.ts reads each. */
export type WearScale =
  'value' | 'valueFrom200' | 'valueOrRaw' | 'rawLeft' | 'rawUsed' | 'rawHundredthsUsed' | 'rawHighByteUsed';

/** `stuckAt` is a percentage used that some firmware gives for life, and so is not believed. */
export type WearAttribute = readonly [id: number, scale: WearScale, stuckAt?: 0 | 100];

/** How a model fills in its attributes and logs, where it departs from the custom. */
export interface Readings {
  /** How many counts of attribute 9 make an hour. */
  ticksPerHour?: number;
  /** The value of attribute 9 falls from 100 by one in so many hours, which shows the unit of its count. */
  hoursPerPoint?: number;
  /** The count in attribute 9 starts again at 65,536. */
  timeWraps?: true;
  /** Attribute 5 has 32 bits, where other makers keep a second count above the first 16. */
  wideReallocated?: true;
  /** Attributes 1 and 7 count operations in their low 32 bits, and only the rest are errors. */
  countsOperations?: true;
  /** The attributes that give the wear of the flash. The first that the drive has is the one. Empty if none does. */
  wear?: WearAttribute[];
  /** The attributes that count a block's erase cycles, by which a life left of 0 or 100 % is checked. */
  eraseCounts?: number[];
  /** Whether attribute 160 counts uncorrectable errors. */
  uncorrectableIn160?: boolean;
  /** An SSD's attribute 5 counts the sectors of the flash blocks that it has retired, in 32 bits. */
  retiresSectors?: true;
  /** Attribute 199 counts writes, and not CRC errors. */
  writesIn199?: true;
  /** There are no normalised values: their two bytes are the lowest of the raw value. */
  rawOverValues?: true;
  /** The error log's count may have its two bytes exchanged. */
  swapsErrorCount?: true;
  /** A self-test that has finished may go on being given as running, with nothing left to do. */
  staleSelfTest?: true;
}
