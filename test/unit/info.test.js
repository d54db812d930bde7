import { expect, test } from 'vitest';
import { sas, sata } from '../simulator/drives.js';
import { read } from '../support/machine.js';

test('info gives actuators, timers and security, and a SAS self-test its progress', async () => {
  const { identity } = await read(sata({ dualActuator: true, security: 0x0f }), 'info');
  expect(identity).toMatchObject({
    actuators: [{ firstLba: 0 }, { firstLba: 23_437_770_752, elements: 9 }],
    security: { enabled: true, locked: true, frozen: true },
    depopulationSeconds: 108_000,
  });
  expect(identity.powerConditions[1]).toEqual({
    name: 'idle_b',
    enabled: true,
    timerSeconds: 600,
    recoverySeconds: 1,
  });

  const progress = Buffer.from('700002000000000a000000000409' + '00804000', 'hex');
  const testing = sas({ selfTests: [{ type: 2, result: 0xf, hours: 0 }], pendingSense: [progress] });
  expect((await read(testing, 'selftests')).selftests.running).toEqual({ percentDone: 25 });
});
