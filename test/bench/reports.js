// smartctl's reports, made by the real smartctl from simulated drives.
import { linkSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { StandIn } from '../rigs/linux/stand-in.js';
import { failingHead, loggedError, sas, sata } from '../simulator/drives.js';
import { peakSizes, report, timeInTurn } from './measure.js';

const REPORTS = 20_000;
const KINDS = 100;

/** Of ten drives one is failing, one has old errors and one is SAS: more to say than in any real fleet. */
function drive(i) {
  const serial = `SIM${i}`;
  const entries = Array.from({ length: 8 }, (_, n) => loggedError(100 + n, 4096 * n));
  if (i % 10 === 0) return failingHead({ serial });
  if (i % 10 === 1) return sata({ serial, errors: { pages: 2, count: 8, entries } });
  return i % 10 === 2 ? sas({ serial }) : sata({ serial });
}

async function printAll(rig, options) {
  const printed = [];
  for (let i = 0; i < KINDS; i++) {
    const type = i % 10 === 2 ? 'scsi' : 'sat';
    printed.push((await rig.run('smartctl', ['-d', type, options, rig.attach(drive(i))])).stdout);
  }
  return printed;
}

/** A folder with a hard link for each report, which keeps it small on disk. */
function folderOf(rig, name, printed) {
  const folder = join(rig.folder, name);
  mkdirSync(folder);
  for (let i = 0; i < REPORTS; i++) {
    if (i < KINDS) writeFileSync(join(folder, `${i}`), printed[i]);
    else linkSync(join(folder, `${i % KINDS}`), join(folder, `${i}`));
  }
  return folder;
}

async function peakOfCheck(rig, folder, option) {
  const script = `hddlog check ${option} "$1" > "$1.out"; grep -c '"medium": "smartctl"' "$1.out"; head -1 "$1.out"`;
  const { stdout, sizes } = await peakSizes(rig, script, folder);
  if (
    !(option ? stdout.startsWith(`${REPORTS}\n`) : new RegExp(`drives=${REPORTS} .*unknown=0 `).test(stdout))
  )
    throw new Error(`check did not judge every report: ${stdout.slice(0, 500)}`);
  return Math.max(...sizes);
}

export async function reports() {
  const rig = await StandIn.start();
  const printed = await printAll(rig, '-x');
  const folders = {
    text: folderOf(rig, 'text', printed),
    JSON: folderOf(rig, 'json', await printAll(rig, '-xj')),
  };
  for (const [form, folder] of Object.entries(folders)) {
    const [before] = await timeInTurn(rig, [`"${process.execPath}" -e 0`], 51);
    const [all] = await timeInTurn(rig, ['hddlog check "$1"'], 1, folder);
    const [after] = await timeInTurn(rig, [`"${process.execPath}" -e 0`], 51);
    const share = (before + after) / 2 / (all / REPORTS);
    report(`check of smartctl -x as ${form}, each of 20,000`, `${((1000 * all) / REPORTS).toFixed(2)} ms`);
    report('  against node -e 0', `1/${share.toFixed(0)}`, '1/25', share >= 25);
  }
  for (const option of ['', '--json']) {
    const peak = await peakOfCheck(rig, folders.text, option);
    report(
      `Peak memory, 20,000 reports${option && `, ${option}`}`,
      `${peak.toFixed(0)} MB`,
      '300',
      peak < 300,
    );
  }

  const joined = (mebibytes) => {
    const path = join(rig.folder, `${mebibytes}.txt`);
    const hundred = printed.join('');
    writeFileSync(path, hundred.repeat(Math.ceil(2 ** 24 / hundred.length)).slice(0, mebibytes * 2 ** 20));
    return path;
  };
  const [small, large] = await timeInTurn(
    rig,
    [4, 16].map((size) => `hddlog check ${joined(size)}`),
    3,
  );
  report('One file of reports, 16 MiB', `${large.toFixed(2)} s`);
  report('  against one of 4 MiB', (large / small).toFixed(1), '4.5', large / small <= 4.5);
  rig.stop();
}
