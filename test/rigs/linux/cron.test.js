// The recipe of docs/monitoring.md under Debian's cron, in a mount namespace with its own /etc/cron.d, /run and mailer.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { attributes, sata } from '../../simulator/drives.js';
import { installDebianPackages, ROOT } from '../packages.js';
import { standIn } from './rig.js';

const RECIPE = /^```text\n(PATH=[^]*?)^```/m.exec(readFileSync(join(ROOT, 'docs/monitoring.md'), 'utf8'))[1];

// faketime names a semaphore in /dev/shm after its process ID, which in the namespace is the same each time.
const SCRIPT = `set -e
  cd "$1"
  for folder in /dev/shm /etc/cron.d /run /var/spool/cron /usr/local/bin; do mount -t tmpfs -o mode=755 none $folder; done
  : > empty; mount --bind empty /etc/crontab
  mkdir -m 755 layer work; mount -t overlay -o lowerdir=/usr/sbin,upperdir=layer,workdir=work none /usr/sbin
  rm -f /usr/sbin/sendmail; install mailer /usr/sbin/sendmail; install hddlog /usr/local/bin; install -m 644 recipe /etc/cron.d/hddlog
  touch runs mail
  faketime -f '+0 x600' cron -f &
  for second in $(seq 200); do [ "$(wc -l < runs)" -ge 3 ] && break; sleep 1; done
  sleep 1`;

test('the cron recipe mails a fault once, in three hourly runs', async () => {
  installDebianPackages(['cron', 'faketime']);
  const rig = await standIn();
  const drive = rig.attach(sata({ attributes: attributes({ 197: 8 }) }));
  const file = (name) => join(rig.folder, name);
  writeFileSync(file('recipe'), RECIPE);
  writeFileSync(file('mailer'), `#!/bin/sh\ncat >> ${file('mail')}\n`);
  // Node has a second path, since its own may be under /usr/local/bin. The drive is named, so that no real disk is found.
  writeFileSync(
    file('hddlog'),
    `#!/bin/sh\n${file('node')} ${join(ROOT, 'bin/hddlog.cjs')} "$@" --state-dir ${rig.state} ${drive}\necho $? >> ${file('runs')}\n`,
  );
  const script = `touch "$1/node"; mount --bind "$0" "$1/node"; ${SCRIPT}`;
  const { stderr } = await rig.run('unshare', [
    '--mount',
    '--pid',
    '--fork',
    'sh',
    '-c',
    script,
    process.execPath,
    rig.folder,
  ]);

  expect(readFileSync(file('runs'), 'utf8'), stderr).toMatch(/^(1\n){3,}$/);
  expect(readFileSync(file('mail'), 'utf8').match(/^(To:|HDDLOG) .*/gm)).toEqual([
    'To: root',
    expect.stringMatching(/^HDDLOG WARNING: New on .*: Pending sectors: 8/),
  ]);
});
