// Reads Backblaze's Drive Stats rows, and makes of each the report that hddlog would have read from that drive.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { printoutsInJson } from '../../src/formats/smartctl/json.ts';
import { reportOf } from '../../src/formats/smartctl/report.ts';
import { CHECK_SECTIONS } from '../../src/sections/registry.ts';

const REQUIRED = ['date', 'drive', 'model', 'days_to_failure', 'smart_5_raw'];
const PREFAIL = 0x01;
/** An online count that predicts nothing, for an attribute of which the flags are not known. */
const USUAL_FLAGS = 0x32;

/** `thresholds` gives `[flags, threshold]` by model and attribute, which Drive Stats lacks. */
export function readRows(path, thresholds) {
  const bytes = readFileSync(path);
  const text = (path.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString().replace(/^\uFEFF/, '');
  const [heading, ...lines] = text.trimEnd().split(/\r?\n/);
  const columns = heading.split(',');
  const lacking = REQUIRED.filter((name) => !columns.includes(name));
  if (lacking.length > 0) throw new Error(`${path} lacks the column ${lacking.join(', ')}.`);
  if (lines.length === 0) throw new Error(`${path} has no rows.`);
  const ids = columns.flatMap((name) => /^smart_(\d+)_raw$/.exec(name)?.[1] ?? []).map(Number);

  return lines.map((line, index) => {
    const cells = line.split(',');
    const refuse = (why) => {
      throw new Error(`${path}:${index + 2}: ${why}.`);
    };
    if (cells.length !== columns.length) refuse(`there are ${cells.length} cells, not ${columns.length}`);
    const row = Object.fromEntries(columns.map((name, i) => [name, cells[i]]));
    const number = (name) => {
      if (row[name] && !Number.isInteger(Number(row[name]))) refuse(`${name} is not a whole number`);
      return row[name] ? Number(row[name]) : null;
    };
    const time = new Date(`${row.date}T12:00:00Z`);
    if (Number.isNaN(time.getTime())) refuse('the date is not YYYY-MM-DD');
    const known = thresholds[row.model] ?? thresholds[row.model.split(' ').at(-1)] ?? {};
    const attributes = ids.flatMap((id) => {
      const [flags = USUAL_FLAGS, threshold = 0] = known[id] ?? [];
      const raw = number(`smart_${id}_raw`);
      return raw === null ? [] : { id, flags, threshold, value: number(`smart_${id}_normalized`), raw };
    });
    return { time, drive: row.drive, model: row.model, daysToFailure: number('days_to_failure'), attributes };
  });
}

/** What the drive's own verdict rests on. */
export const isAtThreshold = ({ attributes }) =>
  attributes.some(
    ({ flags, value, threshold }) => flags & PREFAIL && threshold > 0 && value !== null && value <= threshold,
  );

/** It goes through the reader of smartctl's JSON, so that raw values are unpacked as on any drive. */
export function reportFor(row) {
  const document = {
    json_format_version: [1, 0],
    device: { protocol: 'ATA' },
    model_name: row.model,
    serial_number: row.drive,
    rotation_rate: 7200,
    local_time: { time_t: row.time.getTime() / 1000 },
    smart_status: { passed: !isAtThreshold(row) },
    ata_smart_attributes: {
      table: row.attributes.map(({ id, flags, threshold, value, raw }) => ({
        id,
        name: 'Unknown_Attribute',
        ...(value !== null && { value, worst: value }),
        thresh: threshold,
        flags: { value: flags },
        raw: { value: raw, string: String(raw) },
      })),
    },
  };
  const [printout] = printoutsInJson(JSON.stringify(document));
  const report = reportOf('/dev/sda', printout, { sections: CHECK_SECTIONS });
  if (report.status !== 'ok') throw new Error(`Drive ${row.drive}: ${report.message}`);
  return report;
}
