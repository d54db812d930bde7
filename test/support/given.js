import { Machine } from './machine.js';

/** What a command makes of a text, or of a JSON document, on standard input: its first drive. */
export async function judgedText(content, command = 'report') {
  const text = typeof content === 'string' ? content : JSON.stringify(content, null, 2);
  return (await Object.assign(new Machine(), { stdin: [Buffer.from(text)] }).json(`${command} -`)).drive;
}

export const findingOf = ({ findings }, rule) => findings.find((it) => it.rule === rule);

/** The start of a smartctl report of a sound hard drive at 9,000 hours. */
export const SATA_HEAD = `Device Model:     SIM HD500
User Capacity:    500,107,862,016 bytes [500 GB]
Sector Size:      512 bytes logical/physical
Rotation Rate:    7200 rpm
SMART overall-health self-assessment test result: PASSED
ID# ATTRIBUTE_NAME          FLAGS    VALUE WORST THRESH FAIL RAW_VALUE
  9 Power_On_Hours          -O--CK   090   090   000    -    9000
`;

export const SAS_HEAD = `Vendor:               SIM
Product:              HD600-SAS
Device type:          disk
`;
