import { defineConfig } from 'vitest/config';

// Text has local times, and what the tests expect must not depend on the machine.
process.env.TZ = 'UTC';

const project = (name, folder, options) => ({
  test: { name, include: [`test/${folder}/**/*.test.js`], ...options },
});

const PATIENT = { testTimeout: 300_000, hookTimeout: 900_000 };

/** These test the built command, and may first have to install what they need. */
const built = (...setups) => ({ globalSetup: ['test/support/build.js', ...setups], ...PATIENT });

export default defineConfig({
  test: {
    // A missing snapshot fails; only `npm run generate` writes one.
    update: process.env.npm_lifecycle_event === 'generate' ? 'all' : 'none',
    projects: [
      project('unit', 'unit', { testTimeout: 120_000 }),
      project('built', 'built', built()),
      project('linux', 'rigs/linux', built('test/rigs/linux/setup.js')),
      project('windows', 'rigs/windows', built('test/rigs/windows/setup.js')),
      project('page', 'rigs/page', { globalSetup: ['test/rigs/page/setup.js'], ...PATIENT }),
      project('package', 'package', built()),
    ],
  },
});
