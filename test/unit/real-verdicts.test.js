// Published smartctl reports of real drives. The expected verdicts are model-labelled.
import { expect, test } from 'vitest';
import { Machine } from '../support/machine.js';
import { describeWithSamples, sample } from '../support/samples.js';
import { alerts } from '../support/watching.js';

const including = (...items) => expect.arrayContaining(items.map((item) => expect.objectContaining(item)));
const attribute = (...rows) => ({ smart: { attributes: including(...rows) } });
const finding = (rule, severity, message) => ({
  findings: including({ rule, severity, message: expect.stringMatching(message) }),
});

const CASES = [
  [
    'C3A03F7621C2',
    'an average where the temperature limit should be',
    [],
    { temps: { current: 25, limit: 55 } },
  ],
  ['DCB1AF294E5D', '61 °C', ['warning temperature'], { temps: { current: 61 } }],
  [
    'F733CC26FB5B',
    'attribute 190 at its threshold',
    ['warning temperature'],
    finding('temperature', 'warning', /56 °C.*190/),
  ],
  [
    'E4EE3CC55B53',
    'recent media errors',
    ['warning media-errors'],
    finding('media-errors', 'warning', /8 days.*778 errors/),
  ],
  [
    'E23B55B513FC',
    'many old media errors',
    ['warning media-errors'],
    finding('media-errors', 'warning', /19,877 errors/),
  ],
  [
    'AB2A50E456BF',
    'an uncorrectable error that was not of the medium',
    [],
    finding('uncorrectable', 'note', /: 1\./),
  ],
  [
    '0DA252735C20',
    'a self-test that failed long ago',
    ['warning selftest-failed'],
    finding('selftest-failed', 'warning', /3\.0 years/),
  ],
  [
    'F78042EC6557',
    "a failed test of the maker's own",
    ['warning selftest-failed'],
    finding('selftest-failed', 'warning', /maker's own/),
  ],
  ['CC1D476D639E', 'end-to-end errors', ['warning end-to-end'], finding('end-to-end', 'warning', /: 4\./)],
  ['6E58C7C2152F', 'a helium leak', ['warning helium'], finding('helium', 'warning', /is 77/)],
  ['43D0CAC54DE3', 'spin retries in the second word', [], finding('spin-retries', 'note', /: 5\./)],
  [
    '3785076612CA',
    'pending sectors only in the log',
    ['warning pending'],
    finding('pending', 'warning', /: 31\./),
  ],
  ['370D99D05317', 'an SSD worn out', ['warning ssd-wear'], finding('ssd-wear', 'warning', /100 %/)],
  [
    '98F3E58E6DA6',
    'a wear attribute that has wrapped',
    ['warning ssd-wear'],
    finding('ssd-wear', 'warning', /164 %/),
  ],
  [
    '47966A6C5898',
    'an SSD with uncorrectable errors',
    ['warning uncorrectable', 'warning media-errors'],
    finding('uncorrectable', 'warning', /30,589/),
  ],
  [
    '7828E091437E',
    'junk for hours and for endurance',
    [],
    { smart: { powerOnHours: 65_649 }, ...finding('ssd-wear', 'note', /255 %.*13 %/) },
  ],
  [
    'E8F0823AA165',
    'normalised statistics',
    [],
    { stats: { statistics: including({ key: 'spindleHours', unit: null, normalized: true }) } },
  ],
  [
    'A774A68DFE93',
    'over 65,535 reallocated sectors',
    ['critical uncorrectable', 'critical reallocated', 'warning media-errors'],
    attribute({ id: 5, reading: 69_872 }),
  ],
  [
    '79176C0DB22B',
    'addresses in plain order',
    ['critical uncorrectable', 'warning reallocated'],
    { errors: { entries: including({ lba: 255_042_384 }) } },
  ],
  ['CF38A602BB58', 'hours that smartctl takes for minutes', [], { smart: { powerOnHours: 37_033 } }],
  ['D5C03A9E1EF1', '0 °C in SCT status', [], { temps: { current: 26 } }],
  [
    '5DA8EFBAA5CF',
    "Seagate's newer attributes",
    [],
    attribute({ id: 18, name: 'Head health' }, { id: 200, name: 'Pressure limit' }),
  ],
  [
    '05DE89AB936A',
    'SCT state 5 while idle',
    [],
    { sct: { stateCode: 5, running: false }, temps: { status: 'ok' } },
  ],
  [
    'D829C643BF27',
    'a blank error log',
    [],
    { errors: { status: expect.stringMatching(/^(ok|unsupported)$/) } },
  ],
];

describeWithSamples('published reports of real drives', () => {
  test.each(CASES)('%s: %s', async (name, _, expected, facts) => {
    const { drive } = await new Machine().json('report', sample(`decoded-reports/${name}.txt`));
    expect(alerts(drive)).toEqual(expected);
    expect(drive).toMatchObject(facts);
  });
});
