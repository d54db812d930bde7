import { sata } from '../simulator/drives.js';
import { Machine } from './machine.js';

/** A row of the attribute table. */
export const row = (id, value, raw = 0, flags = 0x32) => [id, flags, value, value, 0, raw];

/** The identifiers of a controller's table as new, with `rows` in place of some. */
export const layout = (ids, ...rows) => [
  ...ids.filter((id) => !rows.some((it) => it[0] === id)).map((id) => row(id, 100)),
  ...rows,
];

export const SILICON_MOTION = [5, 160, 161, 163, 164, 165, 166, 167, 168, 169, 177, 196, 199, 232, 241, 245];

export const ssd = (model, rows, { endurance, ...changes } = {}) =>
  sata({
    model,
    rpm: 1,
    elements: undefined,
    defects: undefined,
    selfTests: { entries: [] },
    attributes: [row(9, 100, 20_000), ...rows],
    statistics: { 5: { 8: 36, 88: 70 }, ...(endurance !== undefined && { 7: { 8: endurance } }) },
    ...changes,
  });

/** Judges a smartctl report of the given attribute lines, and of whatever follows them. */
export async function checkReport(model, lines, rotation = 'Solid State Device') {
  const machine = new Machine();
  const text = `smartctl 7.4 2023-08-01 r5530 [x86_64-linux] (local build)

=== START OF INFORMATION SECTION ===
Device Model:     ${model}
Rotation Rate:    ${rotation}

=== START OF READ SMART DATA SECTION ===
SMART overall-health self-assessment test result: PASSED

ID# ATTRIBUTE_NAME          FLAGS    VALUE WORST THRESH FAIL RAW_VALUE
${lines.join('\n')}
`;
  return (await machine.json('check', machine.file('report.txt', text))).drive;
}
