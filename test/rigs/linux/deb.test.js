import { basename } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { buildDeb } from '../../../src/packaging/deb.js';
import { workshop } from '../packages.js';
import { inGuest } from './guest.js';

const NOTIFY = 'cat > /dev/tcp/127.0.0.1/8080; grep NoNewPrivs /proc/self/status > /root/mailed';

let guest;
beforeAll(async () => {
  const deb = buildDeb(workshop('linux'));
  const steps = {
    install: `while command -v node; do rm $(command -v node); hash -r; done > /dev/null; dpkg --install --no-triggers /exchange/${basename(deb)}`,
    run: 'hddlog smart --json $AHCI',
    files: 'man -w hddlog; dpkg --listfiles hddlog | grep -i complet',
    timer: 'systemctl is-enabled hddlog-check.timer; systemctl is-active hddlog-check.timer',
    // A push service on the guest's own loopback, and a mailer's needs: a home to write to, and a setuid helper.
    notify: `busybox ip link set lo up; busybox nc -l -p 8080 -e /bin/sh -c 'cat > /tmp/pushed' &
      echo '${JSON.stringify({ notify: ['bash', '-c', NOTIFY] })}' > /etc/hddlog.json
      systemctl start hddlog-check.service; cat /tmp/pushed /root/mailed; rm /etc/hddlog.json`,
    service:
      'systemctl start hddlog-check.service; cat /var/lib/prometheus/node-exporter/hddlog.prom; stat -c %a /var/lib/hddlog /var/lib/hddlog/check.json >&2',
    enable: 'systemctl enable --now hddlog-check.timer; systemctl is-active hddlog-check.timer',
    purge:
      'dpkg --purge --no-triggers hddlog > /dev/null; ls -d /usr/bin/hddlog /usr/lib/hddlog /etc/systemd/system/timers.target.wants/hddlog* /var/lib/hddlog/check.json',
  };
  guest = await inGuest(steps, { files: [deb], systemd: true });
});

test('the package installs and reads a drive on a machine without Node', () => {
  expect(guest.install.status).toBe(0);
  expect(JSON.parse(guest.run.stdout).drives).toMatchObject([
    { identity: { serial: 'AHCI0001' }, smart: { passed: true } },
  ]);
});

test('it brings the man page and the completions', () => {
  for (const path of [
    'man1/hddlog.1.gz',
    'bash-completion/completions/hddlog',
    'zsh/vendor-completions/_hddlog',
    'vendor_completions.d/hddlog.fish',
  ])
    expect(guest.files.stdout).toContain(path);
});

test('its timer is off until enabled, and its service writes the metrics under systemd', () => {
  expect([guest.timer.stdout, guest.enable.stdout]).toEqual(['disabled\ninactive\n', 'active\n']);
  expect(guest.service.stdout).toMatch(/^hddlog_smart_passed\{.*serial="AHCI0001"\} 1$/m);
  expect(guest.service.stderr).toContain('700\n600\n');
});

test('the notify command works under the unit', () => {
  expect(guest.notify.stdout, guest.notify.stderr).toMatch(/^HDDLOG UNKNOWN: New on [^]*^NoNewPrivs:\s+0$/m);
});

test('a purge leaves the state and nothing else', () => {
  expect(guest.purge.stdout).toBe('/var/lib/hddlog/check.json\n');
});
