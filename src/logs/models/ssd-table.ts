/**
 * What is known of SSDs' attributes, each entry with its evidence. They are the controller's, and a brand may put any
 * controller in a model. So most are known by their layout: the identifiers that the attribute table has.
 */
import type { Readings, WearAttribute, WearScale } from './facts.js';

interface Entry extends Readings {
  /** An entry is for a drive of this model, and for any drive with this layout. */
  model?: RegExp;
  layout?: { has: number[]; lacks?: number[]; zero?: number[] };
  /** The firmware that is meant, if not all is. */
  firmware?: RegExp;
  evidence: string;
}

/** By identifier. `name` is the one that a smartctl report gives. */
type Table = Map<number, { flags: number | null; raw: number | null; name?: string }>;

/** "The statistic" is the standard one for endurance used. Of two entries that give a reading, the first holds. */
const SSDS: Entry[] = [
  {
    model: /^(INTEL )?SSD(S[AC]|M[AC])/,
    layout: { has: [225, 226, 227, 228, 232, 233] },
    wear: [
      [245, 'value'],
      [233, 'value'],
    ],
    evidence:
      "Intel. 233 mirrors the statistic on some 2,000 drives of the fleet, and stops at 1. In Dell's versions it stays at 100, and 245 does so.",
  },
  {
    model: /^[MV]K\d{4,6}G[A-Z]{4}$/,
    layout: { has: [173, 175, 180, 196], lacks: [12] },
    wear: [[173, 'value']],
    evidence: 'Drives of the fleet that several makers built for HPE all mirror the statistic in 173.',
  },
  {
    layout: { has: [160, 161, 167, 168, 169], zero: [168] },
    wear: [[169, 'rawLeft', 100]],
    eraseCounts: [167],
    uncorrectableIn160: false,
    evidence:
      "Controllers that copy Silicon Motion's layout, but give no rated erase count in 168. In homes their 169 is often 0 or 100 at any age, and 160 counts from the first day, with no block retired.",
  },
  {
    layout: { has: [15, 160, 167, 168, 231, 232], lacks: [169] },
    wear: [[232, 'rawLeft']],
    eraseCounts: [167],
    evidence: "Supermicro's SATA DOM. 231 stays at 100, while 232 follows the erase count.",
  },
  {
    model: /^(ADATA S(U800|P550)|TS\d+[GT](SSD|MSA|MTS)(?!340)[2-48]\d0|KINGSTON SKC600)/,
    layout: { has: [160, 161, 164, 165, 166, 167] },
    wear: [[169, 'rawLeft']],
    eraseCounts: [167],
    uncorrectableIn160: true,
    evidence:
      'Silicon Motion. In homes 169 follows the average erase count (167) over the rated one (168), where the statistic wraps at 256. 160 comes with retired blocks, and often equals the statistic of uncorrectable errors.',
  },
  {
    layout: { has: [161, 164, 167, 169, 248, 250], lacks: [160] },
    wear: [],
    evidence: 'FORESEE and others. 169 is 0 on all of some 200 drives in homes, new or old.',
  },
  {
    layout: { has: [167, 168, 169, 173, 175, 180, 231] },
    wear: [[231, 'rawUsed']],
    evidence:
      'JMicron and Maxio. The value of 231 falls with the erase count and stops at about 10, and its raw value counts on. 169 counts bad blocks.',
  },
  {
    model: /^(TOSHIBA[ -](THNS[FN][8FHJKS]|T[LR]\d|VX\d|KSG|KHK|Q300|A100)|KIOXIA-|OCZ-TRION)/,
    layout: { has: [167, 168, 169, 173, 192, 194], lacks: [231], zero: [173] },
    wear: [[173, 'valueFrom200']],
    evidence: 'Toshiba and Kioxia. 200 less the value of 173 is the statistic on most drives in homes.',
  },
  {
    model: /^APPLE SSD (SD|SM|TS)/,
    wear: [[173, 'valueFrom200']],
    evidence: 'In homes the value of 173 falls from 200 as its erase count rises, whoever built the drive.',
  },
  {
    model: /^KINGSTON SA400/,
    firmware: /^0307000/,
    wear: [[231, 'value']],
    evidence: 'Unlike the other A400s in homes, these raise the raw value of 231 with the erase count.',
  },
  {
    model: /^KINGSTON (SA400|SEDC[45]|SUV300)/,
    layout: { has: [168, 170, 173, 218, 231] },
    wear: [[231, 'rawLeft']],
    eraseCounts: [173, 244],
    evidence:
      'Phison. The raw value of 231 mirrors the statistic on some 900 drives in homes, while its value may fall, rise or stay at 100. From 1,000 erase cycles or so both the raw value and the statistic are 0.',
  },
  {
    model: /^ADATA SU6[35]/,
    wear: [[169, 'rawLeft']],
    eraseCounts: [],
    evidence:
      'On those with a Realtek controller in homes, the statistic passes 200 % after a few terabytes.',
  },
  {
    layout: { has: [161, 162, 163, 164, 166, 167, 169, 206, 207] },
    wear: [[169, 'rawLeft']],
    eraseCounts: [164],
    evidence: 'Realtek. 169 follows the erase count (164) over the rated one (163).',
  },
  {
    layout: { has: [163, 165, 167, 169, 225, 229] },
    wear: [[169, 'rawLeft']],
    evidence: 'Innodisk. 169 follows the erase count, and goes on below zero.',
  },
  {
    layout: { has: [169, 173, 225, 229, 236] },
    wear: [[169, 'value', 100]],
    evidence:
      "Innodisk's older drives. The value of 169 falls with the erase count in 173, or is 0 from new.",
  },
  {
    layout: { has: [163, 164, 166, 167, 168, 171, 172, 175, 231], lacks: [5] },
    wear: [[231, 'rawLeft']],
    eraseCounts: [164],
    evidence: 'Apacer. The raw value of 231 follows the erase count, and goes on below zero.',
  },
  {
    layout: { has: [198, 199, 200, 205, 206, 207, 208, 209], lacks: [5] },
    model: /^OCZ[ -](VERTEX|AGILITY)([ -](TURBO|EX))?$/,
    wear: [[209, 'rawLeft']],
    writesIn199: true,
    rawOverValues: true,
    evidence: 'Indilinx Barefoot. smartctl prints no values for those in homes, and 199 is in the billions.',
  },
  {
    model: /^OCZ[ -](VERTEX[ -]?(4|PLUS)|AGILITY4|OCTANE|VECTOR|ARC100|INTREPID)/,
    wear: [[233, 'value']],
    evidence: "OCZ's later controllers. In homes both the value and the raw value of 233 fall from 100.",
  },
  { model: /^OCZ INTREPID/, writesIn199: true, evidence: 'smartctl names 199 as the gigabytes written.' },
  {
    layout: { has: [171, 172, 174, 177, 181, 182, 231, 233, 234], lacks: [175] },
    wear: [[231, 'value']],
    evidence:
      'SandForce. The value of 231 falls, flagged as pre-failure or not. 177 and 233 are no percentages.',
  },
  {
    model: /^KINGSTON SUV[45]00/,
    layout: { has: [100, 101, 177, 231, 250] },
    wear: [[231, 'value']],
    evidence: "Kingston's Marvell drives. 231 mirrors the statistic, while 177 wraps and 233 stays at 100.",
  },
  {
    layout: { has: [165, 166, 167, 168, 169, 173, 230, 232, 233, 244] },
    wear: [[230, 'rawHighByteUsed']],
    evidence:
      'SanDisk and WD. Of the three words of 230, one mirrors the statistic and one follows the data written.',
  },
  {
    layout: { has: [167, 168, 169, 173, 212, 230] },
    wear: [[230, 'rawHighByteUsed']],
    evidence: "SanDisk's older Marvell drives. 230 has one word, which mirrors the statistic.",
  },
  {
    layout: { has: [171, 172, 173, 174, 230, 234], lacks: [166] },
    wear: [[230, 'rawHundredthsUsed']],
    evidence: "SanDisk's own controllers. 230 mirrors the statistic, and stops at 10,000.",
  },
  {
    model: /^(SAMSUNG|MZ[-7])/i,
    wear: [
      [177, 'value'],
      [173, 'value'],
      [233, 'value'],
    ],
    evidence:
      'Samsung. 177 mirrors the statistic on some 1,900 drives of the fleet, and stops at 1. A few made for other brands have 173 or 233 in its place.',
  },
  {
    model: /^(Crucial|Micron|(FC)?CT\d+[BM]|MTFD|M4-|[CP][34]00-)/i,
    layout: { has: [173, 202, 206], lacks: [200] },
    wear: [
      [245, 'value'],
      [202, 'rawUsed'],
      [177, 'value', 0],
      [173, 'value', 0],
    ],
    evidence:
      "Micron and Crucial. 202 mirrors the statistic on some 1,300 drives of the fleet, and wraps below zero. In Dell's versions it may stay at 100, and 245 does so.",
  },
  {
    model:
      /^(M4-|[CP][34]00-|Micron C400|MTFDDA[CKT]\d+MAM|SAMSUNG (SSD 830|MZ[7M]P[AC])|LITEONIT \w+-\d+(M6S|L3M))/,
    retiresSectors: true,
    evidence: 'In homes 5 is the count of retired blocks (170 or 196) times 1,024, 2,048 or 4,096.',
  },
  {
    model: /^(Crucial_CT\d+M500|Micron_M500_)/,
    firmware: /^MU0[12]/,
    retiresSectors: true,
    evidence: 'In homes 5 rises by 16,384 for each block. From MU03 on it counts blocks.',
  },
  {
    model: /^(SK ?hynix SC[23][01]0|HFS\d+G3\wMND)/,
    wear: [[177, 'value']],
    evidence: 'In homes their 231 is often 253, while 177 falls with the erase count.',
  },
  {
    model: /^(SK ?hynix|HFS\d|SHGS)/i,
    wear: [
      [245, 'value'],
      [231, 'valueOrRaw'],
      [177, 'value'],
    ],
    evidence: 'SK hynix. Where there is no 231, 177 mirrors the statistic, and the value of 233 rises.',
  },
  {
    layout: { has: [171, 172, 173, 174, 183, 184, 187, 188, 199], lacks: [202] },
    wear: [[173, 'value']],
    evidence:
      "Drives that several makers built for HP. 173 mirrors the statistic, but on Lite-On's that gives the life left.",
  },
  {
    layout: { has: [170, 171, 172, 173, 174, 178, 180, 233, 249] },
    wear: [[233, 'value', 0]],
    evidence: 'Drives that several makers built for Lenovo. 233 follows the statistic.',
  },
  {
    layout: { has: [13, 201, 202, 245] },
    wear: [[245, 'value']],
    evidence: "Drives that several makers built for Dell's servers all mirror the statistic in 245.",
  },
  {
    layout: { has: [175, 176, 177, 178, 179, 180, 181, 182], lacks: [231, 233] },
    wear: [[177, 'value', 0]],
    evidence:
      "Drives that several makers built for Dell's PCs. 177 follows the statistic, or stays at 100 as on SanDisk's.",
  },
];

/**
 * smartctl gives these names only to drives in its database. It gives Wear_Leveling_Count and Media_Wearout_Indicator
 * to any drive, so those tell nothing.
 */
const WEAR_NAMES: [name: RegExp, scale: WearScale, ids?: number[]][] = [
  [/^Remaining Lifetime Perc/, 'rawLeft', [169, 209]],
  [/^Perc(ent)? (Lifetime|Rated Life) (Remain|Used)/, 'rawUsed', [202]],
  [/Life(time)? (Left|Remain)|^Remaining Life/, 'valueOrRaw'],
];

const LIFE_LEFT = 231;

/** For a drive with no entry: what a report's names say, and the custom. */
function usualReadings(table: Table): Readings {
  const isNamed = (id: number, pattern: RegExp) => pattern.test(table.get(id)?.name ?? '');
  const wear = WEAR_NAMES.flatMap(([name, scale, ids = [...table.keys()]]) =>
    ids.filter((id) => isNamed(id, name)).map((id): WearAttribute => [id, scale]),
  );
  // Where this one predicts nothing it may count up, or be a temperature.
  if ((table.get(LIFE_LEFT)?.flags ?? 0) & 1) wear.push([LIFE_LEFT, 'valueOrRaw']);
  return {
    wear,
    eraseCounts: [...table.keys()].filter((id) => isNamed(id, /^Average Erase Count/)),
    uncorrectableIn160: isNamed(160, /^Uncorrectable/),
    ...(isNamed(199, /Write/) && { writesIn199: true }),
  };
}

const fits = ({ has, lacks = [], zero = [] }: NonNullable<Entry['layout']>, table: Table): boolean =>
  has.every((id) => table.has(id)) &&
  !lacks.some((id) => table.has(id)) &&
  zero.every((id) => table.get(id)?.raw === 0);

export function ssdReadingsOf(model: string | null, firmware: string | null, table: Table): Readings {
  const isFor = (entry: Entry) =>
    (entry.model?.test(model ?? '') === true || (entry.layout !== undefined && fits(entry.layout, table))) &&
    (entry.firmware?.test(firmware ?? '') ?? true);
  return SSDS.filter(isFor).reduceRight<Readings>(
    (facts, entry) => ({
      ...facts,
      ...entry,
      // An entry whose attributes the drive lacks is of another controller, sold under the same name.
      ...(entry.wear?.length &&
        !entry.wear.some(([id]) => table.has(id)) && { wear: facts.wear, eraseCounts: facts.eraseCounts }),
    }),
    usualReadings(table),
  );
}
