// What the real smartctl prints of a stand-in drive must give what the drive itself gives.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { failingHead, sas } from '../../simulator/drives.js';
import { randomSas, randomSata } from '../../simulator/random-drives.js';
import { Machine, read } from '../../support/machine.js';
import { RESAVED_REPORT } from '../../support/resaved.js';
import { StandIn } from './stand-in.js';

let rig;
beforeAll(async () => (rig = await StandIn.start()));
afterAll(() => rig.stop());

const smartctl = async (drive, type, options) =>
  (await rig.run('smartctl', ['-d', type, ...options.split(' '), rig.attach(drive)])).stdout;
const given = (content, command = 'report') =>
  Object.assign(new Machine(), { stdin: [Buffer.from(content)] }).json(`${command} -`);

/** A copy without the keys at these paths, in which `*` is any key and commas part alternatives. */
function without(drive, paths) {
  const copy = structuredClone(drive);
  const drop = (object, [keys, ...rest]) => {
    for (const key of keys === '*' ? Object.keys(object ?? {}) : keys.split(',')) {
      if (rest.length > 0) drop(object?.[key], rest);
      else delete object?.[key];
    }
  };
  for (const path of paths) drop(copy, path.split('.'));
  return copy;
}

/** All that differs between a drive and smartctl's report of it. */
const NOT_PRINTED = {
  any: [
    'source,medium,capturedAt,powerState,attachment,location,usedBy,partitions,gpes,rebuildAssist',
    '*.message,warnings',
    'identity.powerState,powerConditions,depopulationSeconds,targetId,supports',
  ],
  sat: [
    'sct.sctSpec,segmentInitialized,extendedStatus,extendedStatusCode,action,actionCode,function,functionCode',
    'selftests.selective.currentLba',
  ],
  scsi: ['logs', 'errors.read,write,verify.bytes'],
};

const seeds = (count) => Array.from({ length: count }, (_, i) => i + 1);
const EVERY_ENTRY = '-x -l xerror,999,error -l xselftest,999,selftest -l defects,999';

function expectSame(report, drive, paths) {
  const unprinted = [...NOT_PRINTED.any, ...paths];
  expect(report.medium).toBe('smartctl');
  // There is no drive behind a report to accept anything of.
  const findings = drive.findings.map((it) => ({
    ...it,
    advice: it.advice.replace(/ (Then|If you keep it,) `hddlog accept`.*/, ''),
  }));
  expect(without(report, unprinted)).toEqual(without({ ...drive, findings }, unprinted));
}

describe.each(seeds(200))('SATA seed %i', (seed) => {
  test.each(['text', 'JSON'])('as %s', async (form) => {
    const drive = await read(randomSata(seed), 'report');
    const { drive: report } = await given(
      await smartctl(randomSata(seed), 'sat', `${EVERY_ENTRY}${form === 'JSON' ? ' -j' : ''}`),
    );
    // The text loses bits of a temperature or a spin-up time, and the JSON of the summary log has no state.
    const lost = drive.smart.attributes.flatMap(({ id }, i) =>
      [3, 194].includes(id) ? `smart.attributes.${i}.raw` : [],
    );
    const stateless = drive.errors.log === 3 ? [] : ['errors.entries.*.state,stateCode'];
    expectSame(report, drive, [...NOT_PRINTED.sat, ...(form === 'JSON' ? stateless : lost)]);
  });
});

describe.each(seeds(100))('SAS seed %i', (seed) => {
  test.each(['text', 'JSON'])('as %s', async (form) => {
    // Given an environment page, smartctl 7.3 prints that and not the trip temperature.
    const hasEnvironment = seed % 4 === 0;
    const make = () => {
      const drive = randomSas(seed);
      // It prints no general statistics, and aborts on pending defects in JSON.
      drive.spec.access = undefined;
      if (form === 'JSON') drive.spec.pending = undefined;
      if (!hasEnvironment) drive.spec.environment = undefined;
      else drive.spec.temperatureLimit = 0;
      return drive;
    };
    const drive = await read(make(), 'report');
    const { drive: report } = await given(await smartctl(make(), 'scsi', form === 'JSON' ? '-xj' : '-x'));
    // Its JSON does not tell an empty self-test log from none.
    if (form === 'JSON' && drive.selftests.entries.length === 0) {
      drive.selftests = { status: 'unsupported' };
      expect(report.findings.filter(({ rule }) => rule === 'incomplete')).toHaveLength(1);
      report.findings = report.findings.filter(({ rule }) => rule !== 'incomplete');
    }
    expectSame(report, drive, [...NOT_PRINTED.scsi, ...(form === 'JSON' ? ['errors.nonMedium'] : [])]);
    expect(Math.abs(report.errors.read.bytes - drive.errors.read.bytes)).toBeLessThan(1e6);
  });
});

const readings = ({ smart }) =>
  smart.attributes.map(({ id, value, threshold, flags, reading }) => [id, value, threshold, flags, reading]);

test.each([
  '-a',
  '-A',
  '-iA -f brief',
  '-HA -f hex',
  '-x -f old',
  '-a --json=c',
  '-x --json=so',
  '-A --json=v',
  '-a -q noserial',
])('%s gives the attributes', async (options) => {
  const { drives } = await given(await smartctl(failingHead(), 'sat', options));
  expect(drives.map(readings)).toEqual([readings(await read(failingHead(), 'smart'))]);
});

test.each([
  ['sat', () => failingHead({ failing: true })],
  ['scsi', () => sas({ exception: [0x5d, 0x10] })],
])('-H alone gives the verdict of a failing %s drive', async (type, make) => {
  for (const options of ['-H', '-Hj'])
    expect((await given(await smartctl(make(), type, options), 'check')).exit).toBe(2);
});

describe.each([
  ['sat', failingHead],
  ['scsi', sas],
])('the report of a %s drive', (type, make) => {
  test('reads the same however it was saved', async () => {
    const text = await smartctl(make(), type, '-x');
    const essence = async (content) => JSON.stringify((await given(content)).drives).toLowerCase();
    for (const [way, resave] of Object.entries(RESAVED_REPORT))
      expect(await essence(resave(text)), way).toBe(await essence(text));
  });

  test.each(['-x', '-xj'])(
    'from %s, cut off at any line, shows no attribute or error that the whole lacks',
    async (options) => {
      const text = await smartctl(make(), type, options);
      const facts = ({ smart, errors }) => [
        ...(smart?.attributes ?? []).map(({ id, value }) => `${id} is ${value}`),
        ...(errors?.entries ?? []).map(({ number, lba }) => `${number} at ${lba}`),
        ...(errors?.read ? [`${errors.read.uncorrected} uncorrected`] : []),
      ];
      const whole = facts((await given(text)).drive);
      const lines = text.split('\n');
      const machine = new Machine();
      for (const cut of lines.keys()) {
        for (const part of [lines.slice(0, cut), lines.slice(cut)]) {
          machine.stdin = [Buffer.from(part.join('\n'))];
          const { drives } = await machine.json('report -');
          expect(drives.length, `line ${cut}`).toBe(1);
          expect(whole).toEqual(expect.arrayContaining(facts(drives[0])));
          expect(drives[0].message ?? '').not.toContain('Internal');
        }
      }
    },
  );
});

test('the built command reads a pipe, a FIFO that is fed, and gives up those that are not', async () => {
  const { stdout } = await rig.shell(
    `smartctl -d sat -xj $1 | hddlog check - | head -1
    hddlog check <(smartctl -d sat -x $1) | head -1
    mkfifo $1.fifo; hddlog check --timeout 1 $1.fifo | head -1
    hddlog check --timeout 1 - 0<> $1.fifo | head -1`,
    rig.attach(failingHead({ failing: true })),
  );
  expect(stdout.match(/^HDDLOG \w+/gm)).toEqual(
    ['CRITICAL', 'CRITICAL', 'UNKNOWN', 'UNKNOWN'].map((it) => `HDDLOG ${it}`),
  );
});
