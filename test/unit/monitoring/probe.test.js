import { expect, test } from 'vitest';
import { farm, sata } from '../../simulator/drives.js';
import { Machine } from '../../support/machine.js';
import { alerts } from '../../support/watching.js';

test('a hung drive is reported, the others are read, and no second probe joins the first', async () => {
  const hung = Object.assign(sata({ serial: 'HUNG' }), { faults: { gpes: { transport: { hang: true } } } });
  const machine = new Machine({ '/dev/sda': hung, '/dev/sdb': sata() });
  for (const timeout of [1.5, 3600])
    expect((await machine.json(`check --timeout ${timeout}`)).drives.map(alerts)).toEqual([
      ['critical no-answer'],
      [],
    ]);
  expect(hung.received.filter((name) => name === 'power')).toHaveLength(1);
});

test('drives are read side by side, and only for the pages that the verdict needs', async () => {
  const order = [];
  const drives = ['a', 'b'].map((name) =>
    Object.assign(sata({ serial: name, farm: farm() }), {
      faults: {
        identify: (own) => (order.push('first'), own()),
        'log 11': (own) => (order.push('late'), own()),
      },
    }),
  );
  await new Machine({ '/dev/sda': drives[0], '/dev/sdb': drives[1] }).run('check');
  expect(order).toEqual(['first', 'first', 'late', 'late']);
  expect(drives[0].received).toEqual([
    'power',
    'identify',
    'smart-data',
    'smart-thresholds',
    'smart-status',
    'log 00',
    'log 03',
    'log 07',
    'log 11',
    'log 0c',
    'log 15',
    'log 04',
    'log 04',
    'log a6',
    'log a6',
    'log 30',
    'gpes',
  ]);
});
