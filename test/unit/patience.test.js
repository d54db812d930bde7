import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { pause } from '../../src/common/concurrency.js';
import { identifyDevice, smartReadData } from '../../src/transport/ata-commands.js';
import { Link } from '../../src/transport/link.js';

beforeEach(() => {
  vi.useFakeTimers({ now: 0 });
  vi.spyOn(process, 'uptime').mockImplementation(() => Date.now() / 1000);
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const NEVER = 1e9;

/** How a reading ends, if the drive takes these seconds for its commands and the last for all that follow. */
async function ending(
  seconds,
  { timeout, left = timeout, asleep = false, command = identifyDevice, holdUp },
) {
  const send = async () => {
    await pause(Math.min(1000 * (seconds.length > 1 ? seconds.shift() : seconds[0]), NEVER));
    return { registers: null, data: Buffer.alloc(512) };
  };
  const port = { channels: [{ kind: 'ata', name: 'slow', send }], holdUp };
  const link = new Link(port, { deadline: 1000 * left, timeoutSeconds: timeout });
  if (asleep) link.expectSpinUp();
  const reading = (async () => {
    for (;;) {
      const { outcome } = await link.send(command());
      if (outcome !== 'ok') return outcome;
    }
  })();
  await vi.advanceTimersByTimeAsync(1000 * timeout + 1);
  return reading;
}

test.each([
  ['a drive that hangs under a short timeout', [0.01, 0.01, NEVER], { timeout: 1, left: 0.5 }],
  ['a drive that never answers', [NEVER], { timeout: 2 }],
  ['a slow drive that then hangs', [0.3, 0.3, NEVER], { timeout: 2 }],
  ['a drive that does not wake in the default time', [0.01, NEVER], { timeout: 60, asleep: true }],
  ['a drive that wakes and then hangs', [0.1, NEVER], { timeout: 2, asleep: true, command: smartReadData }],
])('%s has hung', async (_, seconds, how) => {
  expect(await ending(seconds, how)).toBe('timeout');
});

test.each([
  ['a drive that takes 0.3 s a command', [0.3], { timeout: 2 }],
  ['a drive that takes most of the time for each command', [1.1], { timeout: 2 }],
  ['a deadline mostly spent on a lock', [0.3], { timeout: 10, left: 0.25 }],
  ['a deadline wholly spent', [NEVER], { timeout: 10, left: 0 }],
  ['a drive that is spinning up', [0.01, 15], { timeout: 10, asleep: true }],
  ['a busy RAID controller', [NEVER], { timeout: 60, holdUp: () => 'The controller was busy.' }],
])('with %s, the time has only run out', async (_, seconds, how) => {
  expect(await ending(seconds, how)).toBe('late');
});
